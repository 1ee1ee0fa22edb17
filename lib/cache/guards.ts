import { lstatSync, readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { pathsOf } from '../model/source.js';
import type { Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { foldersUpFrom, isInside } from '../system/paths.js';
import { isDirectory } from '../system/stat.js';
import { mayHoldJava } from '../system/walk.js';
import type { Names } from './names.js';

// An entry may come from anyone, so these checks limit which files restoring it may write.

/**
 * Matches a segment of a path that is empty, has a control character or backslash, or means something else on Windows.
 * Windows drops a final dot or space, takes ":" for a drive or a stream, and "~1" for another file's short name.
 */
const UNSAFE_SEGMENT = /^$|[\p{Cc}\\:]|[. ]$|~\d/u;

/**
 * Returns whether a name leads below an output folder on every system, and into no other tool's files, such as `.git`.
 */
export function isOutputName(name: string): boolean {
  const [label = '', ...parts] = name.split('/');
  const isPlain = (part: string): boolean => !UNSAFE_SEGMENT.test(part) && mayHoldJava(part.toLowerCase());
  return /^out\d+$/.test(label) && parts.length > 0 && parts.every(isPlain);
}

/**
 * Returns whether any file system can hold files of all these names. They must be short and plain, and none may equal
 * another name or one of its folders, in any letter case.
 */
export function fitAnyDisk(names: readonly string[]): boolean {
  const files = new Set(names.map((name) => name.toLowerCase()));
  const folders = new Set(files);
  // The loop also visits what it adds, and so collects every ancestor, each with a final slash.
  for (const name of folders) folders.add(name.slice(0, name.lastIndexOf('/', name.length - 2) + 1));
  const fits = (name: string): boolean => /^[\w$./-]{1,200}$/.test(name) && !folders.has(`${name.toLowerCase()}/`);
  return files.size === names.length && names.every(fits);
}

/** Returns the path for the name of an entry's output. Throws if no build of this task could have written that file. */
export function outputFile(name: string, { config }: Task, names: Names): string {
  const file = names.fileOf(name);
  const isInCachedir = (target: string): boolean => isInside(target, config.cachedir);
  const mayHoldFile = (folder: string): boolean =>
    isInside(file, folder) && isInCachedir(folder) === isInCachedir(file);
  const { outputFolders } = names;
  const isOutput = isOutputName(name) && names.ofOutput(file) === name && outputFolders.some(mayHoldFile);
  if (!isOutput || outputFolders.some((folder) => isInside(folder, file)))
    throw new Error('it names a file outside the output folders');
  return file;
}

/** Returns the first file that cannot be written without harm to what is on disk, or undefined if all can. */
export function inTheWay(files: ReadonlyMap<string, Buffer>, survey: Survey, names: Names): string | undefined {
  const { ownership, sources } = survey;
  const safeFolders = new Map<string, boolean>();
  for (const [file, bytes] of files) {
    const folder = path.dirname(file);
    if (!safeFolders.has(folder)) safeFolders.set(folder, staysInside(folder, names.outputFolders));
    if (!safeFolders.get(folder) || pathsOf(sources).has(file) || ownership.originals.has(file)) return file;
    const stats = lstatSync(file, { throwIfNoEntry: false });
    if (!stats) continue;
    // javac also overwrites any class file. Without a ledger, a file with the same bytes is probably an earlier output.
    const mayReplace = (): boolean =>
      file.endsWith('.class') ||
      ownership.files.has(file) ||
      (!ownership.hasLedger && readFileSync(file).equals(bytes));
    if (!stats.isFile() || !mayReplace()) return file;
  }
  return undefined;
}

/** Returns whether a folder can be made inside its output folder: no file is in its way, and no link leads outside. */
function staysInside(folder: string, outputFolders: readonly string[]): boolean {
  const nearest = nearestExisting(folder);
  const root = nearestExisting(outputFolders.find((outputFolder) => isInside(folder, outputFolder)) ?? folder);
  if (nearest === undefined || root === undefined) return false;
  return isDirectory(nearest) && isInside(realpathSync.native(nearest), realpathSync.native(root));
}

/** Returns the folder itself if it exists, or else its nearest ancestor that does. */
function nearestExisting(folder: string): string | undefined {
  try {
    return foldersUpFrom(folder).find((ancestor) => lstatSync(ancestor, { throwIfNoEntry: false }));
  } catch {
    // A file stands where a folder should.
    return undefined;
  }
}
