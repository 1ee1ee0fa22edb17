import type { Disk } from '../../system/disk.js';
import { nameUnder } from '../../system/paths.js';
import { mayHoldJava, walk } from '../../system/walk.js';
import type { Inputs, JarInfo } from '../../model/inputs.js';
import { Recorder } from './recorder.js';
import { SERVICES, type ConcernRule, type JarRule } from './resources.js';

/** Everywhere that the compiler may read from. */
export interface SearchPaths {
  readonly classpath: readonly string[];
  readonly sourcepath: readonly string[];
  /** Module paths, processor paths and single files. */
  readonly others: readonly string[];
  /** Processors can read others' files here, whether or not the folders are on a path. */
  readonly outputFolders: readonly string[];
  readonly concernOf: ConcernRule;
  readonly jarRule: JarRule;
  /** Whether any change to this jar on the classpath concerns every source. */
  countsWhole(jar: JarInfo): boolean;
  /** Names a folder without the project's place. */
  readonly keyOfFolder: (folder: string) => string;
  /** The files and folders that processors are told of. */
  readonly named: readonly string[];
  /** Each with the files that it consists of. */
  readonly lombokConfigs: ReadonlyMap<string, readonly string[]>;
  /** Where to start looking in a folder of the source path. */
  startIn(entry: string): string;
  /** The build's own sources, outputs and folders. */
  readonly isOwn: (file: string) => boolean;
  /** Something may read resources and method bodies, so every byte counts. */
  readonly everyByte: boolean;
}

const JAVAC_READS = /\.(class|java|jmod)$/i;
const DESCRIPTOR = /(^|\/)module-info\.(class|java)$/;

/** Walks the search paths, and stamps what the compiler could find there. */
export function snapshotInputs(
  search: SearchPaths,
  settings: Inputs['settings'],
  previous: Inputs | undefined,
  disk: Disk,
): Inputs {
  const recorder = new Recorder(settings, search.everyByte, previous, disk);
  const isDirectory = (entry: string): boolean => disk.stat(entry)?.isDirectory() ?? false;
  const filesIn = (entry: string, start = entry): [file: string, name: string][] =>
    walk(start, {
      enter: (_folder, name) => mayHoldJava(name),
      listing: (folder) => disk.listOthers(folder, search.isOwn),
    }).map((file) => [file, nameUnder(file, entry)]);
  const addForOthers = (file: string, name: string, entry: string): void => {
    const concern = SERVICES.test(name) ? 'code' : search.concernOf(name, entry);
    if (concern === 'code') recorder.addCode(file);
    else if (concern === 'resource') recorder.addResource(file);
  };
  const whole = new Set<string>();
  const addWhole = (entry: string): void => {
    if (whole.has(entry)) return;
    whole.add(entry);
    if (!isDirectory(entry)) {
      const jar = recorder.openJar(entry, search.jarRule);
      if (jar) recorder.inputs.files[entry] = jar.hash;
      return jar?.info.linked.forEach(addWhole);
    }
    for (const [file, name] of filesIn(entry)) {
      if (/\.(jar|zip)$/i.test(name)) addWhole(file);
      else if (JAVAC_READS.test(name)) recorder.addFile(file);
      addForOthers(file, name, entry);
    }
  };
  const addFolder = (entry: string, ending: RegExp, start?: string): void => {
    const place = search.keyOfFolder(entry);
    for (const [file, name] of filesIn(entry, start)) {
      if (DESCRIPTOR.test(name)) recorder.addFile(file);
      else if (ending.test(name)) recorder.addClass(file, name.replace(ending, '').replaceAll('/', '.'), place);
      addForOthers(file, name, entry);
    }
  };
  // As in javac, an entry counts where it first appears, and those of a jar's manifest follow the jar.
  const classpath = new Map<string, string>();
  const addToClasspath = (entry: string): void => {
    if (classpath.has(entry)) return;
    const jar = disk.stat(entry)?.isFile() ? recorder.openJar(entry, search.jarRule) : undefined;
    if (jar || isDirectory(entry)) classpath.set(entry, jar?.hash ?? '');
    if (!jar) return isDirectory(entry) ? addFolder(entry, /\.(class|java)$/) : undefined;
    if (search.countsWhole(jar.info)) recorder.inputs.files[entry] = jar.hash;
    if (jar.info.resources !== undefined) recorder.inputs.resources[entry] = jar.info.resources;
    jar.info.linked.forEach(addToClasspath);
  };

  search.classpath.forEach(addToClasspath);
  for (const entry of search.sourcepath)
    if (isDirectory(entry)) addFolder(entry, /\.java$/, search.startIn(entry));
    else addWhole(entry);
  search.others.forEach(addWhole);
  for (const folder of search.outputFolders.filter((entry) => !search.classpath.includes(entry)))
    for (const [file, name] of filesIn(folder)) addForOthers(file, name, folder);
  for (const entry of search.named) {
    const files = isDirectory(entry) ? filesIn(entry).map(([file]) => file) : [entry];
    for (const file of files) if (!search.isOwn(file)) recorder.addResource(file);
  }
  search.lombokConfigs.forEach((parts, file) => recorder.addLombokConfig(file, parts));
  return { ...recorder.inputs, classpath: [...classpath] };
}
