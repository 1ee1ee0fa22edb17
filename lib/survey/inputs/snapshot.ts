import { nameUnder } from '../../system/paths.js';
import { isDirectory } from '../../system/stat.js';
import { mayHoldJava, walk } from '../../system/walk.js';
import type { Inputs } from '../../model/inputs.js';
import { Recorder } from './recorder.js';
import type { Concern } from './resources.js';

/** Everywhere that the compiler may read from. */
export interface SearchPaths {
  readonly classpath: readonly string[];
  readonly sourcepath: readonly string[];
  /** Module paths, processor paths and single files. */
  readonly others: readonly string[];
  /** Processors can read others' files here, whether or not the folders are on a path. */
  readonly outputFolders: readonly string[];
  concernOf(file: string): Concern;
  /** Where to start looking in a folder of the source path. */
  startIn(entry: string): string;
  /** The build's own sources, outputs and folders. */
  isOwn(file: string): boolean;
  /** Something may read resources and method bodies, so every byte counts. */
  readonly everyByte: boolean;
}

const JAVAC_READS = /\.(class|java|jmod)$|(^|\/)META-INF\/services\//i;
/** On the class and source paths, these concern every source. */
const GLOBAL = /(^|\/)module-info\.(class|java)$|^META-INF\/services\//;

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

  const addResource = (file: string, entry: string): void => {
    if (!search.everyByte) return;
    const concern = search.outputFolders.includes(entry) ? search.concernOf(file) : 'contents';
    if (concern === 'contents') recorder.addFile(file);
    else if (concern === 'existence') recorder.addExistence(file);
  };
  const addWhole = (entry: string): void => {
    if (!isDirectory(entry)) return recorder.addArchive(entry).forEach(addWhole);
    for (const [file, name] of filesIn(entry)) {
      if (/\.(jar|zip)$/i.test(name)) recorder.addArchive(file).forEach(addWhole);
      else if (JAVAC_READS.test(name)) recorder.addFile(file);
      else addResource(file, entry);
    }
  };
  const addByClass = (entry: string, place: number, ending: RegExp, start?: string): void => {
    if (!isDirectory(entry)) return addWhole(entry);
    for (const [file, name] of filesIn(entry, start)) {
      if (ending.test(name) && !GLOBAL.test(name))
        recorder.addClass(file, name.replace(ending, '').replaceAll('/', '.'), place);
      else if (GLOBAL.test(name)) recorder.addFile(file);
      else addResource(file, entry);
    }
  };
  for (const [place, entry] of search.classpath.entries()) addByClass(entry, place, /\.(class|java)$/);
  for (const [place, entry] of search.sourcepath.entries()) addByClass(entry, place, /\.java$/, search.startIn(entry));
  search.others.forEach(addWhole);
  for (const folder of search.everyByte ? search.outputFolders : [])
    for (const [file] of filesIn(folder)) if (!(file in recorder.inputs.contents)) addResource(file, folder);
  return recorder.inputs;
}
