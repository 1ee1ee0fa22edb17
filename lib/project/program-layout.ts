import path from 'node:path';
import type { ProgramLayout, ProgramPaths } from '../model/program.js';
import type { Project, Subproject } from '../model/project.js';
import type { Setup } from '../model/task.js';
import type { Config } from '../options/config.js';
import { expandGlobs } from '../system/globs.js';
import { unique } from '../system/paths.js';
import { isFile } from '../system/stat.js';
import { loadProject, requestedIn } from './answers.js';
import { classFoldersOf, classpathIn } from './classpath.js';
import { hasBuildFile, openBuildTool } from './tools.js';

/** Returns where a program's classes are, according to a build file or else to the options. */
export async function programLayoutOf(setup: Setup): Promise<ProgramLayout> {
  const { config } = setup;
  const modulepath = await expandGlobs(config.modulepath, 'classes');
  if (!hasBuildFile(config)) {
    const whole = await pathsFromOptions(config, modulepath);
    return { parts: [whole], whole };
  }
  const project = await loadProject(openBuildTool(setup), { scope: config.scope, compiles: false }, setup);
  const pathsOf = async (subprojects: readonly Subproject[]): Promise<ProgramPaths> => ({
    searchedEntries: classFoldersOf(subprojects, project, config),
    classpath: await classpathIn(subprojects, project, config),
    modulepath,
    javaHome: javaHomeOf(subprojects, project),
  });
  const requested = requestedIn(project);
  const parts = requested
    .filter(({ hasClasses }) => hasClasses)
    .map(async (subproject) => ({ ...(await pathsOf([subproject])), declaredMain: subproject.mainClass }));
  return { parts: await Promise.all(parts), whole: await pathsOf(requested) };
}

/** The options of a build say where its classes go: into `destdir`, or else beside the sources. */
async function pathsFromOptions(config: Config, libraryModules: readonly string[]): Promise<ProgramPaths> {
  const { destdir, srcdir, modulesourcepath } = config;
  const outputs = destdir === undefined ? await expandGlobs(srcdir, 'folders') : [destdir];
  const isModular =
    modulesourcepath.length > 0 || outputs.some((folder) => isFile(path.join(folder, 'module-info.class')));
  const classpath = unique([...(isModular ? [] : outputs), ...(await expandGlobs(config.classpath, 'classes'))]);
  const modulepath = unique([...(isModular ? outputs : []), ...libraryModules]);
  return { searchedEntries: [...classpath, ...modulepath], classpath, modulepath };
}

/** Classes that a toolchain has compiled may be too new for the usual JDK. */
const javaHomeOf = (subprojects: readonly Subproject[], { units }: Project): string | undefined =>
  units.find(({ sourceSet, options }) => subprojects.includes(sourceSet.subproject) && options.javaHome)?.options
    .javaHome;
