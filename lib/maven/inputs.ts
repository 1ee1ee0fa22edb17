import { readFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { ToolRun } from '../model/build-tool.js';
import { foldersUpFrom, unique } from '../system/paths.js';
import { isDirectory, isFile } from '../system/stat.js';
import { decode } from '../system/text.js';
import { filesDirectlyIn } from '../system/walk.js';
import { wrapperPaths } from './program.js';
import type { Reactor } from './reactor.js';
import type { MavenReport } from './report.js';

/** The environment variables that Maven's launcher and its JVM read. */
const VARIABLES = [
  ...['MAVEN_OPTS', 'MAVEN_ARGS', 'MAVEN_CONFIG', 'MAVEN_BASEDIR', 'MAVEN_SKIP_RC'],
  ...['JAVA_TOOL_OPTIONS', '_JAVA_OPTIONS', 'JDK_JAVA_OPTIONS'],
];
/** The scripts that Maven's launcher runs first, below the home folder or by their absolute paths. */
const LAUNCHER_FILES = ['.mavenrc', 'mavenrc_pre.cmd', 'mavenrc_pre.bat', '/etc/mavenrc', '/usr/local/etc/mavenrc'];
/** The files that Maven 4 reads in ~/.m2 and in its own folder conf, beside the settings. */
const CONFIGURATION_FILES = ['extensions.xml', 'maven.properties', 'maven-user.properties', 'maven-system.properties'];

/** Returns all that a run of Maven on the `top` pom has read, besides `mavenargs` and the JDK. */
export function inputsOf(
  report: MavenReport,
  reactor: Reactor,
  top: string,
  basedir: string,
): Omit<ToolRun<object>, 'data'> {
  const folders = dotMvnAbove(top);
  const configurationFolders = [path.join(os.homedir(), '.m2'), path.join(report.home, 'conf')];
  const files = unique([
    ...report.read.map((file) => path.resolve(file)),
    // Other folders below .mvn are passed over, as extensions keep their working files there.
    ...folders.flatMap((folder) => [
      ...filesDirectlyIn(folder),
      path.join(folder, 'wrapper', 'maven-wrapper.properties'),
    ]),
    ...LAUNCHER_FILES.map((name) => path.resolve(os.homedir(), name)),
    ...configurationFolders.flatMap((folder) => CONFIGURATION_FILES.map((name) => path.resolve(folder, name))),
  ]);
  // Poms and settings can use any variable, as ${env.NAME}.
  const mentions = files.filter(isFile).flatMap((file) => [...decode(readFileSync(file)).matchAll(/\benv\.(\w+)/g)]);
  const wrappers = wrapperPaths(top, basedir);
  // The module in a jar matters only to a project that has a descriptor, and changes only with the jar.
  const descriptors = descriptorPaths(reactor);
  const isModular = descriptors.some(isFile);
  return {
    inputs: {
      file: files,
      stamp: [...report.fetched, ...(isModular ? report.jars : [])],
      folder: folders,
      presence: [...report.probed, ...wrappers, ...(isModular ? [] : descriptors)],
      variable: [...VARIABLES, ...mentions.map(([, name = '']) => name)],
      program: wrappers.some(isFile) ? [] : ['mvn'],
    },
    downloads: [report.localRepository, report.home].map((folder) => path.resolve(folder)),
    whyShortLived: report.updatesSnapshots ? '-U asks for newer snapshots' : undefined,
  };
}

/** Returns the usual files in which users configure Maven for a pom. */
export const settingsFilesFor = (top: string): string[] => [
  path.join(os.homedir(), '.m2', 'settings.xml'),
  ...dotMvnAbove(top).flatMap(filesDirectlyIn),
];

/** Returns the paths at which the reactor's projects could have a module descriptor. */
function descriptorPaths({ projects }: Reactor): string[] {
  const roots = projects
    .flatMap(({ sets }) => Object.values(sets))
    .flatMap(({ plan: { value } }) => [
      value?.addedRoots ?? [],
      ...(value?.executions.map((each) => each.roots) ?? []),
    ]);
  return unique(roots.flat()).map((root) => path.join(root, 'module-info.java'));
}

/**
 * Returns the paths at which Maven looks for its folder .mvn, from the pom upwards, as far as the first that exists.
 */
export function dotMvnAbove(pom: string): string[] {
  const candidates = foldersUpFrom(path.dirname(pom)).map((folder) => path.join(folder, '.mvn'));
  const index = candidates.findIndex(isDirectory);
  return index < 0 ? candidates : candidates.slice(0, index + 1);
}
