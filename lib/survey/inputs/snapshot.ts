import { nameUnder } from '../../system/paths.js';
import { isDirectory } from '../../system/stat.js';
import { mayHoldJava, walk } from '../../system/walk.js';
import type { Inputs } from '../../model/inputs.js';
import { Recorder } from './recorder.js';
import type { ConcernRule } from './resources.js';

/** Everywhere that the compiler may read from. */
export interface SearchPaths {
  readonly classpath: readonly string[];
  readonly sourcepath: readonly string[];
  /** Module paths, processor paths and single files. */
  readonly others: readonly string[];
  /** Processors can read others' files here, whether or not the folders are on a path. */
  readonly outputFolders: readonly string[];
  readonly concernOf: ConcernRule;
  /** The files and folders that processors are told of. */
  readonly named: readonly string[];
  /** Each with the files that it consists of. */
  readonly lombokConfigs: ReadonlyMap<string, readonly string[]>;
  /** Where to start looking in a folder of the source path. */
  startIn(entry: string): string;
  /** The build's own sources, outputs and folders. */
  isOwn(file: string): boolean;
  /** Something may read resources and method bodies, so every byte counts. */
  readonly everyByte: boolean;
}

/** Through these, javac finds processors and plugins. */
const SERVICES =
  /(^|\/)META-INF\/services\/(javax\.annotation\.processing\.Processor|com\.sun\.source\.util\.Plugin)$/i;
const JAVAC_READS = /\.(class|java|jmod)$/i;
const DESCRIPTOR = /(^|\/)module-info\.(class|java)$/;

/** Walks the search paths, and stamps what the compiler could find there. */
export function snapshotInputs(
  search: SearchPaths,
  settings: Inputs['settings'],
  previous: Inputs | undefined,
): Inputs {
  const recorder = new Recorder(settings, search.everyByte, previous);
  const filesIn = (entry: string, start = entry): [file: string, name: string][] =>
    walk(start, { enter: (folder, name) => mayHoldJava(name) && !search.isOwn(folder) })
      .filter((file) => !search.isOwn(file))
      .map((file) => [file, nameUnder(file, entry)]);

  const addForOthers = (file: string, name: string, entry: string): void => {
    const concern = SERVICES.test(name) ? 'code' : search.concernOf(name, entry);
    if (concern === 'code') recorder.addCode(file);
    else if (concern === 'resource') recorder.addResource(file);
  };
  const addWhole = (entry: string): void => {
    if (!isDirectory(entry)) return recorder.addArchive(entry).forEach(addWhole);
    for (const [file, name] of filesIn(entry)) {
      if (/\.(jar|zip)$/i.test(name)) recorder.addArchive(file).forEach(addWhole);
      else if (JAVAC_READS.test(name)) recorder.addFile(file);
      addForOthers(file, name, entry);
    }
  };
  const addByClass = (entry: string, place: number, ending: RegExp, start?: string): void => {
    if (!isDirectory(entry)) return addWhole(entry);
    for (const [file, name] of filesIn(entry, start)) {
      if (DESCRIPTOR.test(name)) recorder.addFile(file);
      else if (ending.test(name)) recorder.addClass(file, name.replace(ending, '').replaceAll('/', '.'), place);
      addForOthers(file, name, entry);
    }
  };
  for (const [place, entry] of search.classpath.entries()) addByClass(entry, place, /\.(class|java)$/);
  for (const [place, entry] of search.sourcepath.entries()) addByClass(entry, place, /\.java$/, search.startIn(entry));
  search.others.forEach(addWhole);
  for (const folder of search.outputFolders.filter((entry) => !search.classpath.includes(entry)))
    for (const [file, name] of filesIn(folder)) addForOthers(file, name, folder);
  for (const entry of search.named) {
    const files = isDirectory(entry) ? filesIn(entry).map(([file]) => file) : [entry];
    for (const file of files) if (!search.isOwn(file)) recorder.addResource(file);
  }
  search.lombokConfigs.forEach((parts, file) => recorder.addLombokConfig(file, parts));
  return recorder.inputs;
}
