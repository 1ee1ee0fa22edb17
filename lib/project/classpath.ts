import type { Project, Scope, Subproject } from '../model/project.js';
import type { Setup } from '../model/task.js';
import type { Config } from '../options/config.js';
import { expandGlobs } from '../system/globs.js';
import { unique } from '../system/paths.js';
import { loadProject, requestedIn } from './answers.js';
import { openBuildTool } from './tools.js';

/** Returns the classpath of the requested subprojects. */
export async function classpathOf(setup: Setup): Promise<string[]> {
  const project = await loadProject(openBuildTool(setup), { scope: setup.config.scope, compiles: false }, setup);
  return classpathIn(requestedIn(project), project, setup.config);
}

/** Returns the class folders of some subprojects, then their dependencies in the tool's order, then the user's. */
export async function classpathIn(
  subprojects: readonly Subproject[],
  project: Project,
  config: Config,
): Promise<string[]> {
  const withClasses = subprojects.filter(({ hasClasses }) => hasClasses);
  // The dependencies of a subproject without classes count only when there is no other.
  const dependents = withClasses.length > 0 ? withClasses : subprojects;
  const dependencies = dependents.flatMap(({ classpaths }) => classpaths[config.scope].value ?? []);
  const added = await expandGlobs(config.classpath, 'classes');
  return unique([...classFoldersOf(subprojects, project, config), ...dependencies, ...added]);
}

/** Returns the folders of some subprojects' classes and resources, with those of the tests first if they are in scope. */
export function classFoldersOf(
  subprojects: readonly Subproject[],
  { sourceSets }: Project,
  { scope, destdir }: Config,
): string[] {
  const foldersOf = (wanted: Scope, withClasses: boolean): string[] =>
    sourceSets
      .filter((set) => set.scope === wanted && set.name === undefined)
      .filter(({ subproject }) => subproject.hasClasses && subprojects.includes(subproject))
      .flatMap(({ classes, otherOutputs }) => [...(withClasses ? [classes] : []), ...otherOutputs]);
  // "destdir" stands for the classes of the scope that was asked for.
  const ownFolders = foldersOf(scope === 'test' ? 'test' : 'compile', destdir === undefined);
  return [
    ...(destdir === undefined ? [] : [destdir]),
    ...ownFolders,
    ...(scope === 'test' ? foldersOf('compile', true) : []),
  ];
}
