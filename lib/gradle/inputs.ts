import { readFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { ToolRun } from '../model/build-tool.js';
import { isIgnoredByDefault } from '../system/ignored.js';
import { toolPath } from '../system/jdk.js';
import { isInside, unique } from '../system/paths.js';
import { exists, isFile, statOf } from '../system/stat.js';
import { filesAt, filesDirectlyIn, listFolder, mayHoldJava } from '../system/walk.js';
import { isBuilt } from './build.js';
import { declaresModule } from './compilation.js';
import { BUILD_SCRIPTS, pathsIn, SETTINGS_SCRIPTS } from './locate.js';
import { gradlewPaths } from './program.js';
import type { GradleReport } from './report.js';

// A Gradle build is a program, so no list of its inputs is complete. This one has the files that Gradle reads by convention,
// what the scripts and plugins were seen to read, and the files and variables that a script names.

/** The environment variables that Gradle's launcher and its JVM read. */
const VARIABLES = [
  ...['GRADLE_OPTS', 'GRADLE_USER_HOME', 'JAVA_OPTS', 'ORG_GRADLE_PROJECT_*'],
  ...['JAVA_TOOL_OPTIONS', '_JAVA_OPTIONS', 'JDK_JAVA_OPTIONS'],
];
/** The files that Gradle looks for in each project's folder, in each build's folder, and in the user's. */
const PROJECT_FILES = [...BUILD_SCRIPTS, 'gradle.properties', 'gradle.lockfile', 'buildscript-gradle.lockfile'];
const BUILD_FILES = [
  ...SETTINGS_SCRIPTS,
  'settings-gradle.lockfile',
  'gradle/libs.versions.toml',
  'gradle/verification-metadata.xml',
  'gradle/gradle-daemon-jvm.properties',
  'gradle/wrapper/gradle-wrapper.properties',
];
const HOME_FILES = ['gradle.properties', 'init.gradle', 'init.gradle.kts'];
/** Captures a quoted text that may be a relative path, after any variable for the folder that it starts from. */
const QUOTED_PATH = /["'](?:\$\{?[\w.]+\}?\/)?([^"'\s$*:]+)["']/g;
/** Captures the name of a variable that a script reads. */
const VARIABLE_NAME = /\b(?:getenv|environmentVariable|env)(?:\(\))?(?:\.get)?(?:\s*[([]\s*["']|\.)(\w+)/g;
/** A larger file is compared by its size and date, as reading it in every build would take too long. */
const MAX_HASHED_BYTES = 256 * 1024;

/** Returns all that a run of Gradle on the build in `root` has read, besides `gradleargs` and the JDK. */
export function gradleInputs(report: GradleReport, root: string, basedir: string): Omit<ToolRun<object>, 'data'> {
  const { read, projects, logicBuilds, userHome } = report;
  const homes = [userHome, ...(report.home === undefined ? [] : [report.home])];
  const builds = [...report.builds, ...logicBuilds.map(({ folder }) => folder)];
  const isUsers = usersPathTest(report, homes);
  const usersOf = (paths: readonly string[]): string[] => paths.map((each) => path.resolve(each)).filter(isUsers);
  const logicRoots = logicBuilds.flatMap(({ sources }) => sources);
  const logic = logicRoots
    .flatMap((folder) => filesAt(folder))
    .filter((file) => !isIgnoredByDefault(path.basename(file)));
  const scripts = [
    ...usersOf(read.scripts),
    ...homes.flatMap((home) => filesDirectlyIn(path.join(home, 'init.d'))),
    ...logic,
  ];
  const texts = new Map(scripts.filter(isFile).map((script) => [script, readFileSync(script, 'latin1')]));
  const dependencies = dependenciesIn(report);
  const local = dependencies.filter((entry) => !isInside(entry, userHome) && !isBuilt(entry, report));
  const files = unique([
    ...scripts,
    ...projects.map(({ buildFile }) => buildFile),
    ...[...projects.map(({ folder }) => folder), ...logicBuilds.flatMap((build) => build.projects)].flatMap(
      pathsIn(PROJECT_FILES),
    ),
    ...builds.flatMap(pathsIn(BUILD_FILES)),
    ...homes.flatMap(pathsIn(HOME_FILES)),
    ...usersOf(read.files),
    ...usersOf(namedFiles(texts, root, report)).filter((file) => !dependencies.includes(file)),
    // A repository on this machine may get a new pom for the same version.
    ...local.flatMap((jar) =>
      ['.pom', '.module'].map((ending) => jar.replace(/\.jar$/, ending)).filter((file) => file !== jar && isFile(file)),
    ),
  ]);
  const isLarge = (file: string): boolean => (statOf(file)?.size ?? 0) > MAX_HASHED_BYTES;
  const roots = projects
    .flatMap(({ sourceSets }) => sourceSets.flatMap((set) => set.roots))
    .filter((folder) => !isBuilt(folder, report));
  const wrappers = gradlewPaths(root, basedir);
  return {
    inputs: {
      file: files.filter((file) => !isLarge(file)),
      // Whether a jar is a module matters only to a build that has one.
      stamp: [...files.filter(isLarge), ...(declaresModule(roots) ? local.filter(isFile) : [])],
      listing: unique([
        ...homes.map((home) => path.join(home, 'init.d')),
        ...[...logicRoots, ...usersOf(projects.flatMap(({ jarFolders }) => jarFolders))].flatMap(foldersAt),
        ...usersOf(read.listed),
      ]),
      presence: unique([
        ...wrappers,
        ...toolchainsOf(report),
        ...builds.map((folder) => path.join(folder, 'buildSrc')),
        // A module takes its siblings as jars, and other sources take them as class folders.
        ...roots.map((folder) => path.join(folder, 'module-info.java')),
        ...local.filter((entry) => !exists(entry)),
        ...usersOf(read.probed),
      ]),
      variable: unique([...VARIABLES, ...variablesOf([...texts.values()], report)]),
      program: wrappers.some(isFile) ? [] : ['gradle'],
    },
    downloads: [path.join(userHome, 'caches'), path.join(userHome, 'wrapper')],
    whyShortLived: report.refreshesDependencies ? '--refresh-dependencies asks for newer dependencies' : undefined,
  };
}

/** Returns the files in which a broken build is likely to be mended, without running Gradle. */
export function likelyInputs(root: string): string[] {
  const enter = (_folder: string, name: string): boolean => mayHoldJava(name) && name !== 'build';
  const isScript = (file: string): boolean =>
    /\.(gradle|gradle\.kts|toml|lockfile)$|gradle[\w-]*\.properties$/.test(file);
  const isLogic = (file: string): boolean => /[\\/](buildSrc|build-logic)[\\/]/.test(file.slice(root.length));
  return [
    ...filesAt(root, { enter, followLinks: false }).filter((file) => isScript(file) || isLogic(file)),
    ...pathsIn([...PROJECT_FILES, ...BUILD_FILES])(root),
    ...pathsIn(HOME_FILES)(process.env.GRADLE_USER_HOME ?? path.join(os.homedir(), '.gradle')),
  ];
}

/** Returns a test of whether a path is the user's, and not one that Gradle, Java or a build writes for itself. */
function usersPathTest(report: GradleReport, homes: readonly string[]): (file: string) => boolean {
  const machines = [
    report.jvm.home,
    '/proc',
    '/sys',
    '/dev',
    ...homes.flatMap(pathsIn(['caches', 'wrapper', 'daemon', 'jdks', 'lib'])),
  ];
  const logicOutputs = report.logicBuilds.flatMap(({ projects }) => projects.flatMap(pathsIn(['build'])));
  const workFolders = report.builds.flatMap(pathsIn(['.gradle', '.kotlin', '.git/objects']));
  const others = [...machines, ...logicOutputs, ...workFolders];
  return (file) =>
    path.basename(file) !== 'gulp-ant-javac.gradle' &&
    !others.some((folder) => isInside(file, folder)) &&
    !isBuilt(file, report);
}

const toolchainsOf = ({ projects }: GradleReport): string[] =>
  projects
    .flatMap(({ sourceSets }) => sourceSets)
    .flatMap(({ compilation: { value } }) => (value ? toolPath(value.compiler.home, 'javac') : []));

function dependenciesIn({ projects }: GradleReport): string[] {
  const pathsOfSets = projects
    .flatMap(({ sourceSets }) => sourceSets)
    .flatMap(({ compilation: { value }, runtimeClasspath }) => [
      value?.classpath,
      value?.processorpath,
      runtimeClasspath.value,
    ]);
  return unique(pathsOfSets.flatMap((entries) => entries ?? []));
}

/**
 * Returns the files that scripts name. A library, such as a JSON parser, can read those unseen. A file that a task declares as
 * its input is left out, as it is named for that reason.
 */
function namedFiles(texts: ReadonlyMap<string, string>, root: string, { tasks, projects }: GradleReport): string[] {
  const declared = new Set(Object.values(tasks).flatMap(({ work }) => work?.inputs?.map((tree) => tree.path) ?? []));
  const roots = projects.flatMap(({ sourceSets }) => sourceSets.flatMap((set) => set.roots));
  const candidates = [...texts].flatMap(([script, text]) =>
    [...text.matchAll(QUOTED_PATH)].flatMap(([, name = '']) =>
      path.isAbsolute(name) ? [] : [path.dirname(script), root].map((folder) => path.resolve(folder, name)),
    ),
  );
  const isDeclared = (file: string): boolean => [...declared, ...roots].some((input) => isInside(file, input));
  return unique(candidates).filter((file) => isFile(file) && !isDeclared(file));
}

/** A plugin that goes through all variables would make each a reason to ask again, so then only the named ones count. */
function variablesOf(texts: readonly string[], { read }: GradleReport): string[] {
  const named = texts.flatMap((text) => [...text.matchAll(VARIABLE_NAME)].map(([, name = '']) => name));
  const isMentioned = (name: string): boolean =>
    texts.some((text) => new RegExp(`["']${name.replace(/\W/g, '.')}["']`).test(text));
  const seen = read.readsAllVariables ? read.variables.filter(isMentioned) : read.variables;
  return [...named, ...seen].filter((name) => name !== 'JAVA_HOME');
}

/** Returns a folder, and all the folders below it. */
function foldersAt(folder: string): string[] {
  const inner = listFolder(folder).filter(
    (entry) => entry.isDirectory() && mayHoldJava(entry.name) && entry.name !== 'build',
  );
  return [folder, ...inner.flatMap(({ name }) => foldersAt(path.join(folder, name)))];
}
