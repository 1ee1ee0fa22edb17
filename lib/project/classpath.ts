import type { Scope } from '../model/project.js';
import type { Setup } from '../model/task.js';
import { expandGlobs } from '../system/globs.js';
import { unique } from '../system/paths.js';
import { loadProject, requestedIn } from './answers.js';
import { openBuildTool } from './tools.js';

/** Returns the class folders of the requested subprojects, then their dependencies in the tool's order, then the user's. */
export async function classpathOf(setup: Setup): Promise<string[]> {
  const { scope, destdir, classpath } = setup.config;
  const project = await loadProject(openBuildTool(setup), { scope, compiles: false }, setup);
  const requested = requestedIn(project);
  const withClasses = requested.filter(({ hasClasses }) => hasClasses);
  const foldersOf = (wanted: Scope): string[] =>
    project.sourceSets
      .filter((set) => set.scope === wanted && withClasses.includes(set.subproject))
      .map(({ classes }) => classes);
  // "destdir" stands for the classes of the scope that was asked for.
  const ownFolders = destdir === undefined ? foldersOf(scope === 'test' ? 'test' : 'compile') : [destdir];
  const mainFolders = scope === 'test' ? foldersOf('compile') : [];
  // The dependencies of a subproject without classes count only when there is no other.
  const dependents = withClasses.length > 0 ? withClasses : requested;
  const dependencies = dependents.flatMap(({ classpaths }) => classpaths[scope].value ?? []);
  return unique([...ownFolders, ...mainFolders, ...dependencies, ...(await expandGlobs(classpath, 'classes'))]);
}
