import { nameUnder } from '../../system/paths.js';
import { isDirectory } from '../../system/stat.js';
import { mayHoldJava, walk } from '../../system/walk.js';
import { Recorder, type Inputs } from './recorder.js';

export interface Places {
  readonly classpath: readonly string[];
  readonly sourcepath: readonly string[];
  /** Module paths, processor paths and single files. */
  readonly others: readonly string[];
  /** Of this folder on the classpath, the compiler is shown only the classes. */
  readonly destdir: string | undefined;
  /** Settings that are not files. */
  readonly settings: Readonly<Record<string, string>>;
  /** Where to start looking in a folder of the source path. */
  startIn(entry: string): string;
  /** The build's own sources, outputs and folders. */
  isOwn(file: string): boolean;
  /** Something may read resources and method bodies, so every byte counts. */
  readonly deep: boolean;
}

const JAVAC_READS = /\.(class|java|jar|zip|jmod)$|(^|\/)META-INF\/services\//i;
/** On the class and source paths, these concern every source. */
const GLOBAL = /(^|\/)module-info\.(class|java)$|^META-INF\/services\//;

/** Hashes only the files that `previous` cannot vouch for. */
export function snapshotInputs(places: Places, previous: Inputs | undefined): Inputs {
  const recorder = new Recorder(places.settings, places.deep, previous);
  const filesIn = (entry: string, start = entry): [file: string, name: string][] =>
    walk(start, { enter: (folder, name) => mayHoldJava(name) && !places.isOwn(folder) })
      .filter((file) => !places.isOwn(file) && (entry !== places.destdir || isShown(file)))
      .map((file) => [file, nameUnder(file, entry)]);
  const isShown = (file: string): boolean =>
    file.endsWith('.class') || places.sourcepath.includes(places.destdir ?? '');

  const addWhole = (entry: string): void => {
    if (!isDirectory(entry)) return recorder.addFile(entry).forEach(addWhole);
    for (const [file, name] of filesIn(entry))
      if (places.deep || JAVAC_READS.test(name)) recorder.addFile(file).forEach(addWhole);
  };
  const addByClass = (entry: string, ending: RegExp, start?: string): void => {
    if (!isDirectory(entry)) return addWhole(entry);
    for (const [file, name] of filesIn(entry, start)) {
      if (ending.test(name) && !GLOBAL.test(name))
        recorder.addClass(file, name.replace(ending, '').replaceAll('/', '.'));
      else if (places.deep || GLOBAL.test(name)) recorder.addFile(file);
    }
  };
  for (const entry of places.classpath) addByClass(entry, /\.(class|java)$/);
  for (const entry of places.sourcepath) addByClass(entry, /\.java$/, places.startIn(entry));
  places.others.forEach(addWhole);
  return recorder.inputs;
}
