import { hash as digest } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { mapPaths, rawArgumentsOf } from '../compilers/raw-arguments.js';
import type { Inputs } from '../model/inputs.js';
import { packagePart } from '../model/names.js';
import type { TaskSources, Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { isJavac } from '../options/config.js';
import type { OptionName } from '../options/table.js';
import { mapInputs } from '../state/portable-state.js';
import { portableKey, relativeName } from '../state/portable.js';
import { KEYED_OPTIONS } from '../state/task-id.js';
import { hashFile } from '../system/hash.js';
import { byCodeUnit } from '../system/paths.js';
import { isFile } from '../system/stat.js';
import type { Names } from './names.js';
import type { PortableInputs } from './schema.js';

/** The name of each source with the hash of the text that the compiler reads, sorted by name. */
export type SourceHashes = readonly (readonly [name: string, hash: string])[];

/** A key leaves out these options, and covers the paths and arguments that they lead to instead. */
const PATH_OPTIONS: readonly OptionName[] = [
  'basedir',
  'classpath',
  'sourcepath',
  'bootclasspath',
  'extdirs',
  'modulepath',
  'upgrademodulepath',
  'modulesourcepath',
  'nativeheaderdir',
  'processorpath',
  'generatedsourcesdir',
  'compilerarg',
  'javaHome',
];
/** Matches the lines of a JDK's release file that name its build, but not those that name its operating system. */
const JDK_BUILD = /^(IMPLEMENTOR(_VERSION)?|JAVA(_RUNTIME)?_VERSION|MODULES)=.*/gm;
/** Matches a JVM argument that loads code into the compiler. */
const JVM_CODE = /^-J.*(\.jar\b|agent|--patch-module|--class-path|-Xbootclasspath)/;

/** Hashes a value to 64 hexadecimal digits, a form of key that Bazel's cache servers also accept. */
const keyOf = (value: unknown): string => digest('sha256', JSON.stringify(value));

const releaseFile = async ({ toolchain }: Task): Promise<string> => path.join((await toolchain.jdk()).home, 'release');

/** Returns why no key can identify this task's compiler, or undefined if one can. */
export async function whyNoKey(task: Task): Promise<string | undefined> {
  if (!isJavac(task.config.compiler) || task.config.executable !== undefined) return "it needs the JDK's own javac";
  if (rawArgumentsOf(task).some((argument) => JVM_CODE.test(argument)))
    return 'a -J argument loads code into the compiler';
  return isFile(await releaseFile(task)) ? undefined : 'the JDK has no "release" file to tell it from others';
}

/** Returns a key for all that must be equal for one build to start from another: plugin code, JDK and options. */
export async function taskKey(task: Task, { inputs, sourcepath }: Survey, names: Names): Promise<string> {
  const { config, paths, roots } = task;
  const named = (entries: readonly string[]): string[] => entries.map((entry) => names.of(entry));
  const args = mapPaths(rawArgumentsOf(task), (entry) => named([entry]));
  return keyOf([
    [import.meta.filename, path.join(path.dirname(import.meta.filename), 'index.cjs')].map(hashFile),
    inputs.settings['the compiler'],
    readFileSync(await releaseFile(task), 'utf8')
      .match(JDK_BUILD)
      ?.map((line) => line.split(/[ "]/).sort()),
    // Headers and generated sources get the system's line ends.
    process.platform === 'win32',
    KEYED_OPTIONS.filter((name) => !PATH_OPTIONS.includes(name)).map((name) => config[name]),
    [paths.destdir, paths.nativeheaderdir].map((folder) => folder && names.of(folder)),
    [sourcepath, paths.bootclasspath, paths.extdirs, paths.modulepath, paths.upgrademodulepath].map(named),
    roots.flatMap(({ folder, module }) => (module === undefined ? [] : [module, names.of(folder)])),
    // A processor's options may hold paths in the project.
    portableKey(args, [config.buildFileFolder, ...config.projectFolders]),
  ]);
}

/** Returns the key of a build's entry. It leaves out the classes in the jars, which follow from the jars' hashes. */
export const buildKey = (task: string, sources: SourceHashes, inputs: PortableInputs): string =>
  keyOf([task, sources, { ...inputs, jarClasses: undefined }]);

/**
 * Returns the keys of the two lists of recent builds. The first list is this task's alone. The second is common to all
 * tasks with these options, and helps when the sources have moved.
 */
export function recentKeys(key: string, { config }: Task, { sources }: TaskSources, { anchor }: Names): string[] {
  const packages = sources.flatMap(({ info }) => info.package || []);
  let commonPackage = packages[0] ?? '';
  while (commonPackage !== '' && !packages.every((name) => `${name}.`.startsWith(`${commonPackage}.`)))
    commonPackage = packagePart(commonPackage);
  return [
    keyOf(['recent', key, config.taskname, relativeName(anchor, config.basedir), commonPackage]),
    keyOf(['recent', key]),
  ];
}

/** Returns the pairs sorted by their first element. */
export const sorted = (pairs: readonly [string, string][]): [string, string][] =>
  pairs.toSorted(([a], [b]) => byCodeUnit(a, b));

/** Returns the inputs as an entry and its key hold them: without stamps, and with each table as a list of pairs. */
export function portableInputs(inputs: Inputs, names: Names): PortableInputs {
  const { classpath, files, resources, lombokConfigs } = inputs;
  const named = mapInputs({ classpath, files, resources, lombokConfigs }, names.encode);
  return {
    classpath: named.classpath.map(([entry, hash]) => [entry, hash]),
    files: sorted(Object.entries(named.files)),
    resources: sorted(Object.entries(named.resources)),
    lombokConfigs: sorted(Object.entries(named.lombokConfigs)),
    library: sorted(names.library(Object.entries(inputs.library), 'encode')),
    jarClasses: Object.entries(inputs.jarClasses),
  };
}
