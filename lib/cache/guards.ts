import { lstatSync, readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { pathsOf } from '../model/source.js';
import type { Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { foldersUpFrom, isInside } from '../system/paths.js';
import { isDirectory } from '../system/stat.js';
import { mayHoldJava } from '../system/walk.js';
import type { Names } from './names.js';

// What an entry may write.

/** Windows drops a dot or space at the end, takes ":" for a drive or a stream, and "~1" for another file's short name. */
const ODD_PART = /^$|[\p{Cc}\\:]|[. ]$|~\d/u;

/** Whether a name leads below an output folder on every system, and into no other tool's files, such as `.git`. */
export function isOutputName(name: string): boolean {
  const [label = '', ...parts] = name.split('/');
  const isPlain = (part: string): boolean => !ODD_PART.test(part) && mayHoldJava(part.toLowerCase());
  return /^out\d+$/.test(label) && parts.length > 0 && parts.every(isPlain);
}

/** Whether the names are short and plain, and none is another's, or its folder's, in any letter case. */
export function fitAnyDisk(names: readonly string[]): boolean {
  const files = new Set(names.map((name) => name.toLowerCase()));
  const folders = new Set(files);
  for (const name of folders) folders.add(name.slice(0, name.lastIndexOf('/', name.length - 2) + 1));
  return (
    files.size === names.length &&
    names.every((name) => /^[\w$./-]{1,200}$/.test(name) && !folders.has(`${name.toLowerCase()}/`))
  );
}

/** The file that an entry's output is. Throws if no build of this task could have written it. */
export function outputFile(name: string, { config }: Task, names: Names): string {
  const file = names.fileOf(name);
  const isInCachedir = (each: string): boolean => isInside(each, config.cachedir);
  const isOwnFolder = (folder: string): boolean =>
    isInside(file, folder) && isInCachedir(folder) === isInCachedir(file);
  const { outputFolders } = names;
  if (
    !isOutputName(name) ||
    names.ofOutput(file) !== name ||
    !outputFolders.some(isOwnFolder) ||
    outputFolders.some((folder) => isInside(folder, file))
  )
    throw new Error('it names a file outside the output folders');
  return file;
}

/** The first file that cannot be written without harm to what is on disk here. */
export function inTheWay(files: ReadonlyMap<string, Buffer>, survey: Survey, names: Names): string | undefined {
  const { ownership, sources } = survey;
  const safeFolders = new Map<string, boolean>();
  for (const [file, bytes] of files) {
    const folder = path.dirname(file);
    if (!safeFolders.has(folder)) safeFolders.set(folder, staysInside(folder, names.outputFolders));
    if (!safeFolders.get(folder) || pathsOf(sources).has(file) || ownership.originals.has(file)) return file;
    const stats = lstatSync(file, { throwIfNoEntry: false });
    if (!stats) continue;
    // javac too writes over any class. Without a ledger, the same bytes are probably from an earlier build.
    const mayReplace = (): boolean =>
      file.endsWith('.class') ||
      ownership.files.has(file) ||
      (!ownership.hasLedger && readFileSync(file).equals(bytes));
    if (!stats.isFile() || !mayReplace()) return file;
  }
  return undefined;
}

/** Whether no link or file keeps a folder from being made within its output folder. */
function staysInside(folder: string, outputFolders: readonly string[]): boolean {
  const [nearest, root] = [folder, outputFolders.find((each) => isInside(folder, each)) ?? folder].map(existingPart);
  return (
    nearest !== undefined &&
    root !== undefined &&
    isDirectory(nearest) &&
    isInside(realpathSync.native(nearest), realpathSync.native(root))
  );
}

function existingPart(folder: string): string | undefined {
  try {
    return foldersUpFrom(folder).find((each) => lstatSync(each, { throwIfNoEntry: false }));
  } catch {
    // A file stands where a folder should.
    return undefined;
  }
}
