import path from 'node:path';
import { outputFolders } from '../../compilers/output-folders.js';
import { pathsIn, rawArgumentsOf, valueOf } from '../../compilers/raw-arguments.js';
import { resourceFoldersFor } from '../../compilers/surroundings.js';
import { targetVersion } from '../../compilers/toolchain.js';
import type { InputExtent } from '../../model/cached-build.js';
import type { Footprint } from '../../model/footprint.js';
import { isSameClasspath, type Inputs } from '../../model/inputs.js';
import { filesIn, type Ledger } from '../../model/ledger.js';
import { pathsOf } from '../../model/source.js';
import type { Survey, TaskSources } from '../../model/survey.js';
import type { Task } from '../../model/task.js';
import { keyOfFolderIn } from '../../state/portable.js';
import type { Disk } from '../../system/disk.js';
import { parseVersion } from '../../system/jdk.js';
import { isInside } from '../../system/paths.js';
import { exists } from '../../system/stat.js';
import { mayEnter, mayHoldJava, walk } from '../../system/walk.js';
import { FileTimes } from './file-times.js';
import { rereadJarClasses, type JarView } from './jar-classes.js';
import { lombokConfigs } from './lombok.js';
import { concernRule, jarRule, namedByOptions, reachedByPath, SERVICES } from './resources.js';
import { compilerFiles, hashSettings } from './settings.js';
import { snapshotInputs, type SearchPaths } from './snapshot.js';

/** Matches an option that adds classes to the platform, or to a module. */
const PLATFORM_PATH = /^(-X?bootclasspath|--boot-class-path|--patch-module|-(Djava\.)?(ext|endorsed)\.?dirs)/;

/** What a survey needs in order to tell inputs from other files. */
export interface InputScope extends InputExtent, TaskSources {
  readonly disk: Disk;
  /** The task's own outputs, which are no inputs. */
  readonly outputs: Pick<ReadonlySet<string>, 'has'>;
  /** The ledger entries of the other tasks that write into the same output folder. */
  readonly otherTasks: Ledger;
}

/** Stamps all that the compiler may read besides the task's sources. */
export async function surveyInputs(task: Task, scope: InputScope, previous: Inputs | undefined): Promise<Inputs> {
  const args = rawArgumentsOf(task);
  const search = searchPaths(task, scope, args);
  const settings = await hashSettings(task, args);
  const times = new FileTimes();
  const inputs = { ...snapshotInputs(search, previous, scope.disk, times), settings };
  if (task.footprint) noteFound(search, inputs, task.footprint);
  if (previous)
    inputs.jarClasses = isSameClasspath(inputs, previous)
      ? previous.jarClasses
      : rereadJarClasses(previous.jarClasses, await jarViewOf(task, inputs));
  times.addRivalsInJars(inputs, addsPlatformClasses(task, args));
  return inputs;
}

/** Notes the inputs that no option names: linked jars, imports of a lombok.config, and what processors read. */
function noteFound(search: SearchPaths, { contents }: Inputs, footprint: Footprint): void {
  for (const file of Object.keys(contents)) if (!/\.(class|java)$/.test(file)) footprint.found(file);
  for (const entry of search.otherResources)
    footprint.reads(entry, { key: 'all', enters: mayEnter, reads: () => true });
  for (const entry of [...search.classpath, ...search.others]) {
    const reads = (name: string): boolean => SERVICES.test(name) || search.concernOf(name, entry) !== undefined;
    if (!(entry in contents)) footprint.reads(entry, { key: search.jarRule.key, enters: mayEnter, reads });
  }
}

/** Whether the task has a path besides the classpath whose class files javac compares with sources by their times. */
const addsPlatformClasses = ({ paths }: Task, args: readonly string[]): boolean =>
  paths.bootclasspath.length + paths.extdirs.length > 0 || args.some((argument) => PLATFORM_PATH.test(argument));

/** Returns the scope for another look at the inputs after a survey, as a build with this extent would see them. */
export function secondScope({ sources, sourcepath, disk, ownership }: Survey, extent: InputExtent): InputScope {
  const { hidden, others } = ownership;
  return { ...extent, sources, sourcepath, disk: disk.secondLook(), outputs: hidden, otherTasks: others };
}

/** Returns what is needed to find classes in the task's jars as javac does. */
export async function jarViewOf(task: Task, { classpath, library }: Inputs): Promise<JarView> {
  const args = rawArgumentsOf(task);
  const release = parseVersion(valueOf(args, '--multi-release')) ?? (await targetVersion(task, args)) ?? Infinity;
  return { classpath, library, release, keyOfFolder: keyOfFolderIn(task.config) };
}

/** Returns where the compiler and its processors may read, and how closely each kind of file must be watched. */
function searchPaths(task: Task, scope: InputScope, args: readonly string[]): SearchPaths {
  const { config, paths, roots, store } = task;
  const { sources, sourcepath, processing, isUntracked, disk } = scope;
  const mayReadResources = isUntracked || processing !== undefined;
  // Other tasks' generated sources count through their classes. Dates in them would have the tasks rebuild each other.
  const othersShared = filesIn(scope.otherTasks.filter(({ kind }) => kind === 'shared'));
  const generated = othersShared.filter((file) => file.endsWith('.java'));
  const ownPaths = new Set([...generated, config.cachedir, store.destdir]);
  const listed = pathsOf(sources);
  const classpath = [...paths.classpath, ...pathsIn(args, 'classes')];
  // Below a multi-module destdir, a path does not spell a class name.
  const moduleOutput = config.modulesourcepath.length > 0 ? classpath.filter((entry) => entry === store.destdir) : [];
  const moduleRoots = roots.flatMap(({ folder, module }) => (module === undefined ? [] : [folder]));
  // A classpath in a raw argument replaces the option's, so it is not known which jar supplies a class.
  const mustWatchWholeJars = isUntracked || pathsIn(args, 'classes').length > 0;
  // With no source path, javac takes sources from the classpath.
  const readsSources = sourcepath.length === 0 && pathsIn(args, 'sources').length === 0;
  const concernWithoutProcessing = isUntracked ? 'resource' : undefined;
  const isOwnFile = (file: string): boolean => listed.has(file) || scope.outputs.has(file) || ownPaths.has(file);
  const filesBelow = (root: string): string[] =>
    walk(root, {
      enter: (_folder, name) => mayHoldJava(name),
      listing: (folder) => disk.listOthers(folder, isOwnFile),
    });
  const resourceFolders = processing?.takesPaths ? resourceFoldersFor(outputFolders(task).classes[0], task) : [];
  return {
    classpath: classpath.filter((entry) => !moduleOutput.includes(entry)),
    sourcepath: [...sourcepath, ...moduleRoots, ...pathsIn(args, 'sources')],
    others: [
      ...[moduleOutput, paths.bootclasspath, paths.extdirs, paths.modulepath, paths.upgrademodulepath].flat(),
      ...pathsIn(args, 'other').map(fixedPrefix),
      ...pathsIn(args, 'processors'),
      ...compilerFiles(config),
      ...scope.implicit,
    ],
    outputFolders: mayReadResources ? outputFolders(task).all : [],
    concernOf: processing ? concernRule(processing, args, classpath) : () => concernWithoutProcessing,
    jarRule: jarRule(processing, args),
    concernsAllSources: ({ isUnreadable, hasCode, sourcePackages, linked }) =>
      Boolean(mustWatchWholeJars || isUnreadable || hasCode || (sourcePackages && readsSources)) ||
      // javac can warn of a missing entry in a manifest.
      (args.includes('-Werror') && !linked.every((entry) => disk.stat(entry))),
    keyOfFolder: keyOfFolderIn(config),
    otherResources: [
      ...(mayReadResources ? namedByOptions(args, config.basedir) : []),
      ...(processing ? reachedByPath(processing, resourceFolders, filesBelow) : []),
    ],
    lombokConfigs: lombokConfigs(task, scope, args, filesBelow),
    // A package named like the project's folder puts the root above the project, where too much may lie to walk it.
    startIn: (entry) =>
      config.sourcepath === undefined && roots.length === 0 && isInside(config.basedir, entry) ? config.basedir : entry,
    isOwnFile,
    countsEveryByte: isUntracked,
  };
}

/**
 * Returns the folder before the first wildcard of a path. A module source path in a raw argument is a pattern, so
 * everything below that folder is watched.
 */
function fixedPrefix(entry: string): string {
  const pattern = entry.search(/[*{]/);
  // The "x" stands for the name that holds the wildcard, which dirname then cuts off.
  return pattern < 0 || exists(entry) ? entry : path.dirname(`${entry.slice(0, pattern)}x`);
}
