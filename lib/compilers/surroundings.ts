import os from 'node:os';
import path from 'node:path';
import type { Task } from '../model/task.js';
import { foldersUpFrom, isInside, unique } from '../system/paths.js';
import { realPathOf } from '../system/real-path.js';

/** How far a project's folder lies above Gradle's build/generated/sources/annotationProcessor/java/main. */
const MAX_LEVELS = 6;

/**
 * Returns the real paths of the folders above an output folder that a processor may climb to, nearest first. They end
 * at the project's top. For an output folder elsewhere, they end below the folders that all programs use.
 */
export function foldersAround(output: string, { config }: Task): string[] {
  const above = foldersUpFrom(realPathOf(output)).slice(1, -1);
  const project = unique([config.basedir, config.buildFileFolder, ...config.projectFolders]).map(realPathOf);
  const temporary = realPathOf(os.tmpdir());
  const inProject = above.filter((folder) => folder !== temporary && project.some((top) => isInside(folder, top)));
  if (inProject.length > 0) return inProject;
  const common = [temporary, realPathOf(os.homedir())];
  return above.slice(0, MAX_LEVELS).filter((folder) => !common.some((shared) => isInside(shared, folder)));
}

/**
 * Returns the folders in which the layouts of Gradle, Maven and IDEs keep the resources that go with a class folder.
 * Most of them do not exist.
 */
export function resourceFoldersFor(classes: string, task: Task): string[] {
  const real = realPathOf(classes);
  const name = path.basename(real);
  // Gradle names a class folder after its source set, and Maven has "classes" and "test-classes".
  const sets = unique(['main', name, name.replace(/-classes$/, '')]);
  const byLayout = foldersAround(classes, task).flatMap((folder, level) => [
    ...sets.flatMap((set) => [path.join(folder, 'resources', set), path.join(folder, 'src', set, 'resources')]),
    path.join(folder, 'src', 'resources'),
    ...(level === 0 ? [path.join(folder, 'resources')] : []),
  ]);
  // Spring cuts the path at the last "classes", even within a name.
  const bySpring = real.includes('classes')
    ? [path.join(`${real.slice(0, real.lastIndexOf('classes'))}resources`, name)]
    : [];
  return unique([...byLayout, ...bySpring]).map((folder) => asGiven(folder, task));
}

/**
 * Returns a real path in the project by the project's own path, which may pass through a link. The state and the build
 * cache know files by that one.
 */
export function asGiven(real: string, { config }: Task): string {
  const top = config.projectFolders.at(-1) ?? config.basedir;
  const realTop = realPathOf(top);
  return isInside(real, realTop) ? path.join(top, real.slice(realTop.length)) : real;
}
