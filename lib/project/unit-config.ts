import path from 'node:path';
import type { Project, SourceSet, Unit, UnitOptions } from '../model/project.js';
import type { Setup } from '../model/task.js';
import type { Config } from '../options/config.js';
import { resolveOptions } from '../options/resolve.js';
import type { OptionName } from '../options/table.js';
import { createSelection } from '../survey/sources/selection.js';
import { unique } from '../system/paths.js';
import { isDirectory, isFile } from '../system/stat.js';
import { notePossibleRoots } from './footprint.js';
import { layerOf, layersBelow } from './layers.js';
import { knownRootsOf } from './prepared.js';

/** Options as a user writes them, before they are checked. */
type OptionValues = Partial<Record<OptionName, unknown>>;

/** The options that select sources. */
const SELECTING: OptionName[] = ['srcdir', 'modulesourcepath', 'includes', 'excludes', 'includesfile', 'excludesfile'];
/** The user means these options for the scope that was asked for, and not for the main sources that are built before tests. */
const FOR_ONE_SCOPE: OptionName[] = [...SELECTING, 'destdir', 'generatedsourcesdir', 'nativeheaderdir', 'sourcepath'];
const PROCESSOR_LIST = 'META-INF/services/javax.annotation.processing.Processor';

/** Returns the options of a unit's task. The user's options win over the build file's, and add to its paths and arguments. */
export function configOf(unit: Unit, project: Project, setup: Setup): Config {
  const { config: user, log, footprint } = setup;
  const { options, otherJdk, sourceSet } = unit;
  const { subproject, scope } = sourceSet;
  const chosen: OptionValues = Object.fromEntries(
    [...user.rawOptions].filter(([name]) => isChosen(sourceSet, user) || !FOR_ONE_SCOPE.includes(name)),
  );
  const choosesRoots = 'srcdir' in chosen || 'modulesourcepath' in chosen;
  const choosesJdk = 'javaHome' in chosen || 'executable' in chosen;
  if (otherJdk !== undefined && !choosesJdk) {
    log.warn(
      `${subproject.buildFile} compiles with ${otherJdk}, and this build with the JDK that it finds. Choose one with "javaHome".`,
    );
  }
  unit.warnings.forEach((warning) => log.warn(warning));
  if (footprint && !choosesRoots) notePossibleRoots(unit, footprint);
  const defaults: OptionValues = {
    ...options,
    ...displacedLevels(options, chosen),
    srcdir: choosesRoots ? undefined : options.srcdir.filter(isDirectory),
    includes: 'includesfile' in chosen ? undefined : options.includes,
    processorpath: withProcessorLists(options.processorpath, project, user).filter(
      (entry) => !isUnused(entry, project),
    ),
    javaHome: choosesJdk ? undefined : options.javaHome,
    // "debug": true means all debug information, unless the user sets "debuglevel" too.
    debuglevel: 'debug' in chosen ? undefined : options.debuglevel,
    failonerror: 'proceed' in chosen ? undefined : options.failonerror,
  };
  const asLayer = unit.isOverwritten && { destdir: layerOf(unit, setup) };
  const merged = resolveOptions({
    ...defaults,
    ...chosen,
    ...asLayer,
    basedir: user.basedir,
    properties: user.properties,
  });

  const knownRoots = knownRootsOf(subproject, project, setup);
  const addedRoots = choosesRoots ? [] : unit.findAddedRoots(knownRoots);
  const selects = (name: string): boolean => createSelection(merged).selects(name);
  const { classpath, modulepath, args } = unit.findPaths({
    roots: [...merged.srcdir, ...addedRoots],
    selects,
    layers: layersBelow(unit, project, setup),
    knownRoots,
  });
  return Object.freeze({
    ...merged,
    classpath: unique([...withProcessorLists(classpath, project, user), ...user.classpath]),
    modulepath: user.specified.has('modulepath') ? user.modulepath : modulepath,
    compilerarg: [{ values: args, compiler: undefined }, ...user.compilerarg],
    specified: user.specified,
    // All units get the very same settings object, through which they learn that a cache server has failed.
    buildcache: user.buildcache,
    projectFolders: user.projectFolders,
    addedRoots,
    replacesInvalidBytes: unit.replacesInvalidBytes,
    toolReceipt: FOR_ONE_SCOPE.some((name) => name in chosen) ? undefined : unit.receipt,
    selectionId: SELECTING.some((name) => name in chosen) ? undefined : [subproject.folder, scope, unit.name],
  });
}

/** Whether a source set is the one that the user's folders and patterns are meant for, and not one that it needs. */
export const isChosen = ({ scope, name, subproject }: SourceSet, user: Config): boolean =>
  scope === user.scope && name === undefined && subproject.isRequested;

/** javac takes either a release, or a source and a target. So the user's choice of a level displaces the build file's. */
function displacedLevels({ release, target }: UnitOptions, chosen: OptionValues): OptionValues {
  const none = { release: undefined, source: undefined, target: undefined };
  if ('release' in chosen || 'target' in chosen) return none;
  return 'source' in chosen ? { ...none, target: release ?? target } : {};
}

/** A sibling without resources has no folder for them, which is no fault in a path. */
const isUnused = (entry: string, { sourceSets }: Project): boolean =>
  sourceSets.some(({ otherOutputs }) => otherOutputs.includes(entry)) && !isDirectory(entry);

/** A sibling lists its processors in a resource, which only `prepare` copies to its classes. Without it, that folder is added. */
function withProcessorLists(entries: readonly string[], { sourceSets }: Project, { prepare }: Config): string[] {
  if (prepare) return [...entries];
  const mainSets = sourceSets.filter(({ scope }) => scope === 'compile');
  const foldersOf = ({ resourceSteps }: SourceSet): string[] =>
    resourceSteps.flatMap(({ folders }) => folders.map(({ folder }) => folder));
  const resourcesByClasses = new Map(mainSets.map((set) => [set.classes, foldersOf(set)]));
  const listsProcessors = (folder: string): boolean => isFile(path.join(folder, PROCESSOR_LIST));
  return entries.flatMap((entry) => [entry, ...(resourcesByClasses.get(entry) ?? []).filter(listsProcessors)]);
}
