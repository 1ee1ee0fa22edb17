import { nameUnder } from '../files/paths.js';
import { hashOf, mtimeOf, stampFile, type Stamp } from '../files/stamp.js';
import { statOf } from '../files/stat.js';
import { mayHoldJava, walk } from '../files/walk.js';
import { classApiHash } from './class-api.js';
import { manifestClassPath } from './manifest.js';

/** All that the compiler may read besides the build's own sources. */
export interface Inputs {
  /** A difference here means compiling everything. Each key names its input for the log. */
  readonly environment: Record<string, string>;
  /** The classes and stray sources in folders on the class and source paths. A difference concerns only their users. */
  readonly library: Record<string, string>;
  /** Stamps by path, with the hash of the contents or, in `apis`, of a class's API. */
  readonly contents: Record<string, Stamp>;
  readonly apis: Record<string, Stamp>;
  /** For each jar that has them, the entries of its manifest's Class-Path. */
  readonly manifests: Record<string, string[]>;
}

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

const JAVAC_READS = /\.(class|java|jar|zip|jmod)$|[\\/]META-INF[\\/]services[\\/]/i;

/** Hashes only the files that `previous` cannot vouch for. */
export function snapshotInputs(places: Places, previous: Inputs | undefined): Inputs {
  const inputs: Inputs = {
    environment: { ...places.settings },
    library: Object.create(null) as Inputs['library'],
    contents: {},
    apis: {},
    manifests: {},
  };
  const stamp = (file: string): Stamp | undefined => {
    const kind = !places.deep && file.endsWith('.class') ? 'apis' : 'contents';
    const found =
      inputs[kind][file] ?? stampFile(file, previous?.[kind][file], kind === 'apis' ? classApiHash : undefined);
    return found && (inputs[kind][file] = found);
  };
  const addToEnvironment = (file: string): void => {
    const found = stamp(file);
    if (found && hashOf(found) !== '') inputs.environment[file] = hashOf(found);
  };
  const addFile = (file: string): void => {
    if (file in inputs.environment) return;
    addToEnvironment(file);
    const found = inputs.contents[file];
    if (!found || !/\.(jar|zip)$/i.test(file)) return;
    const before = previous?.contents[file];
    const linked = before && hashOf(before) === hashOf(found) ? previous.manifests[file] : manifestClassPath(file);
    if (linked?.length) (inputs.manifests[file] = linked).forEach((entry) => add(entry));
  };

  const newest = new Map<string, number>();
  const addToLibrary = (file: string, name: string): void => {
    const found = stamp(file);
    if (!found || hashOf(found) === '') return;
    // Of a class and its source, javac takes the newer.
    const isNewest = mtimeOf(found) > (newest.get(name) ?? 0);
    if (isNewest) newest.set(name, mtimeOf(found));
    inputs.library[name] =
      `${inputs.library[name] ?? ''}${hashOf(found)}${file.endsWith('.java') && isNewest ? '!' : ' '}`;
  };

  const add = (entry: string, byClass?: RegExp, classesOnly?: string, start = entry): void => {
    if (!statOf(entry)?.isDirectory()) return addFile(entry);
    for (const file of walk(start, { enter: (folder, name) => mayHoldJava(name) && !places.isOwn(folder) })) {
      if (places.isOwn(file) || (entry === classesOnly && !file.endsWith('.class'))) continue;
      const name = nameUnder(file, entry);
      if (byClass?.test(name) && !name.includes('module-info.'))
        addToLibrary(file, name.replace(byClass, '').replaceAll('/', '.'));
      else if (places.deep || (byClass ? /^module-info\.|^META-INF\/services\//.test(name) : JAVAC_READS.test(file)))
        addToEnvironment(file);
    }
  };
  for (const entry of places.classpath) add(entry, /\.(class|java)$/, places.destdir);
  for (const entry of places.sourcepath) add(entry, /\.java$/, undefined, places.startIn(entry));
  for (const entry of places.others) add(entry, undefined, places.destdir);
  return inputs;
}
