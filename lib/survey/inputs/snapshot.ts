import { realpathSync } from 'node:fs';
import type { Disk } from '../../system/disk.js';
import { keyOf } from '../../system/hash.js';
import { nameUnder } from '../../system/paths.js';
import { mayHoldJava, walk } from '../../system/walk.js';
import type { Inputs, JarInfo } from '../../model/inputs.js';
import type { FileTimes } from './file-times.js';
import { Recorder } from './recorder.js';
import { SERVICES, type ConcernRule, type JarRule } from './resources.js';

/** All places that the compiler may read from, with the rules for what counts in them. */
export interface SearchPaths {
  readonly classpath: readonly string[];
  readonly sourcepath: readonly string[];
  /** Module paths, processor paths and single files. A change to what javac reads there concerns every source. */
  readonly others: readonly string[];
  /** The output folders, in which processors can read others' files whether or not the folders are on a path. */
  readonly outputFolders: readonly string[];
  readonly concernOf: ConcernRule;
  readonly jarRule: JarRule;
  /** Whether any change to this jar on the classpath concerns every source. */
  concernsAllSources(jar: JarInfo): boolean;
  /** Returns a key for a folder that does not depend on where the project lies. */
  readonly keyOfFolder: (folder: string) => string;
  /** The files and folders that processors may read off the paths, such as those that -A options name. */
  readonly otherResources: readonly string[];
  /** Each lombok.config, with the files that it consists of. */
  readonly lombokConfigs: ReadonlyMap<string, readonly string[]>;
  /** Returns the folder at which to start walking an entry of the source path. */
  startIn(entry: string): string;
  /** Whether a path is one of the build's own sources, outputs or folders, which are no inputs. */
  readonly isOwnFile: (file: string) => boolean;
  /** True when something may read resources and method bodies unobserved, so that a class's ABI is not enough. */
  readonly countsEveryByte: boolean;
}

/** Matches the files that javac itself reads from a folder, besides jars. */
const JAVAC_READS = /\.(class|java|jmod)$/i;
/** Matches a module descriptor, which concerns every source. */
const DESCRIPTOR = /(^|\/)module-info\.(class|java)$/;
/** Matches the ending of a class file or source. */
const CLASS_OR_SOURCE = /\.(class|java)$/;
/** Matches the usual endings of an archive. javac can warn of any other. */
const ARCHIVE = /\.(jar|zip)$/i;

/** Returns the name of the class for a class file or source, from its name below an entry of a path. */
const classNameOf = (name: string): string => name.replace(CLASS_OR_SOURCE, '').replaceAll('/', '.');

/**
 * Walks the search paths, and stamps what the compiler could find there. The result has no `settings` yet. `times` gains
 * each class file and source in a folder.
 */
export function snapshotInputs(
  search: SearchPaths,
  previous: Inputs | undefined,
  disk: Disk,
  times: FileTimes,
): Inputs {
  const recorder = new Recorder(search.countsEveryByte, previous, disk, times);
  const isDirectory = (entry: string): boolean => disk.stat(entry)?.isDirectory() ?? false;
  const filesIn = (entry: string, start = entry): [file: string, name: string][] =>
    walk(start, {
      enter: (_folder, name) => mayHoldJava(name),
      listing: (folder) => disk.listOthers(folder, search.isOwnFile),
    }).map((file) => [file, nameUnder(file, entry)]);
  const addForProcessors = (file: string, name: string, entry: string): void => {
    const concern = SERVICES.test(name) ? 'code' : search.concernOf(name, entry);
    if (concern === 'code') recorder.addCode(file);
    else if (concern === 'resource') recorder.addResource(file);
  };
  const wholeEntries = new Set<string>();
  // This adds a jar or folder whose classes are not tracked one by one, so that a change concerns every source.
  const addWhole = (entry: string): void => {
    if (wholeEntries.has(entry)) return;
    wholeEntries.add(entry);
    if (!isDirectory(entry)) {
      const jar = recorder.openJar(entry, search.jarRule);
      if (jar) recorder.inputs.files[entry] = jar.hash;
      jar?.info.linked.forEach(addWhole);
      return;
    }
    for (const [file, name] of filesIn(entry)) {
      if (ARCHIVE.test(name)) addWhole(file);
      else if (CLASS_OR_SOURCE.test(name) && !DESCRIPTOR.test(name)) recorder.addFile(file, classNameOf(name));
      else if (JAVAC_READS.test(name)) recorder.addFile(file);
      addForProcessors(file, name, entry);
    }
  };
  const addFolder = (entry: string, ending: RegExp, start?: string): void => {
    const folderKey = search.keyOfFolder(entry);
    for (const [file, name] of filesIn(entry, start)) {
      if (DESCRIPTOR.test(name)) recorder.addFile(file);
      else if (ending.test(name)) recorder.addClass(file, classNameOf(name), folderKey);
      addForProcessors(file, name, entry);
    }
  };
  // As in javac, an entry counts where it first appears, and those of a jar's manifest follow the jar.
  const classpath = new Map<string, string>();
  const jarsByHash = new Map<string, string[]>();
  // The sources in a jar are not on record one by one, so its hash must tell which entries could hide them.
  const earlierSourceEntries = (): string[] =>
    [...classpath].flatMap(([entry, hash]) => {
      if (hash === '') return [search.keyOfFolder(entry)];
      return recorder.inputs.jars[entry]?.sourcePackages ? [hash] : [];
    });
  const addToClasspath = (entry: string): void => {
    if (classpath.has(entry)) return;
    const jar = disk.stat(entry)?.isFile() ? recorder.openJar(entry, search.jarRule) : undefined;
    if (!jar) {
      if (!isDirectory(entry)) return;
      classpath.set(entry, '');
      addFolder(entry, CLASS_OR_SOURCE);
      return;
    }
    // javac passes over a jar that it has met through another link, and so does not follow its Class-Path from here.
    const copies = jarsByHash.get(jar.hash) ?? [];
    if (copies.some((copy) => realpathSync(copy) === realpathSync(entry))) return;
    jarsByHash.set(jar.hash, [...copies, entry]);
    if (!ARCHIVE.test(entry) || search.concernsAllSources(jar.info))
      recorder.inputs.files[entry] = jar.info.sourcePackages ? keyOf([jar.hash, earlierSourceEntries()]) : jar.hash;
    classpath.set(entry, jar.hash);
    if (jar.info.resources !== undefined) recorder.inputs.resources[entry] = jar.info.resources;
    jar.info.linked.forEach(addToClasspath);
  };

  search.classpath.forEach(addToClasspath);
  // With an irregular jar, it is not known which jar supplies a class.
  if ([...classpath.keys()].some((entry) => recorder.inputs.jars[entry]?.isIrregular)) {
    const jars = [...classpath].filter(([, hash]) => hash !== '');
    // Each jar's place is part of its hash, as a new order may change the supplier too.
    for (const [index, [entry, hash]] of jars.entries()) recorder.inputs.files[entry] = `${hash} ${index}`;
  }
  for (const entry of search.sourcepath)
    if (isDirectory(entry)) addFolder(entry, /\.java$/, search.startIn(entry));
    else addWhole(entry);
  search.others.forEach(addWhole);
  for (const folder of search.outputFolders.filter((entry) => !search.classpath.includes(entry)))
    for (const [file, name] of filesIn(folder)) addForProcessors(file, name, folder);
  for (const entry of search.otherResources) {
    const files = isDirectory(entry) ? filesIn(entry).map(([file]) => file) : [entry];
    for (const file of files) if (!search.isOwnFile(file)) recorder.addResource(file);
  }
  search.lombokConfigs.forEach((parts, file) => recorder.addLombokConfig(file, parts));
  return { ...recorder.inputs, classpath: [...classpath] };
}
