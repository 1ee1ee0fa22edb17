import { readdirSync, realpathSync, type Dirent, type Stats } from 'node:fs';
import path from 'node:path';
import { errorCode } from './errors.js';
import { isFile, statOf } from './stat.js';

/** One entry of a folder's listing. Its `kind` is that of the entry itself, not of a link's target. */
export interface FolderEntry {
  readonly name: string;
  readonly path: string;
  readonly kind: 'file' | 'folder' | 'link' | 'other';
}

interface WalkOptions {
  /** Decides for each folder below the root whether to walk into it. */
  enter?: (folder: string, name: string) => boolean;
  followLinks?: boolean;
  /** Lists a folder. A caller can pass a function that reuses earlier listings. */
  listing?: (folder: string) => readonly FolderEntry[];
}

/** Returns every file below a folder, in no set order. A missing folder is empty, and a loop of links is skipped. */
export function walk(root: string, options: WalkOptions = {}): string[] {
  const { enter = () => true, followLinks = true, listing = entriesOf } = options;
  const files: string[] = [];
  const visit = (folder: string, ancestors: readonly string[]): void => {
    for (const { name, path: file, kind } of listing(folder)) {
      const isLink = kind === 'link';
      const target = isLink && followLinks ? kindOf(statOf(file)) : kind;
      if (target === 'file') files.push(file);
      else if (target === 'folder' && enter(file, name) && !(isLink && leadsToAncestor(file, ancestors)))
        visit(file, [...ancestors, file]);
    }
  };
  visit(root, [root]);
  return files;
}

/** Does as `walk`, but takes a file too, and then returns just that. */
export const filesAt = (root: string, options?: WalkOptions): string[] => (isFile(root) ? [root] : walk(root, options));

/**
 * Returns a folder's entries. If they equal the `earlier` ones, it returns that same array, because building the paths
 * again is slow.
 */
export function entriesOf(folder: string, earlier?: readonly FolderEntry[]): readonly FolderEntry[] {
  const dirents = listFolder(folder);
  const isUnchanged = (dirent: Dirent, index: number): boolean =>
    dirent.name === earlier?.[index]?.name && kindOf(dirent) === earlier[index].kind;
  if (earlier?.length === dirents.length && dirents.every(isUnchanged)) return earlier;
  const prefix = folder.endsWith(path.sep) ? folder : folder + path.sep;
  return dirents.map((dirent) => ({ name: dirent.name, path: prefix + dirent.name, kind: kindOf(dirent) }));
}

function kindOf(entry: Dirent | Stats | undefined): FolderEntry['kind'] {
  if (entry?.isFile()) return 'file';
  if (entry?.isDirectory()) return 'folder';
  return entry?.isSymbolicLink() ? 'link' : 'other';
}

/** Returns the first file below a folder that passes the test, if any. Links to folders are not followed. */
export function findBelow(folder: string, test: (file: string) => boolean): string | undefined {
  for (const entry of listFolder(folder)) {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) {
      const match = findBelow(file, test);
      if (match !== undefined) return match;
    } else if (test(file)) return file;
  }
  return undefined;
}

/** Returns the paths of a folder's files, sorted, without those in the folders below it. */
export const filesDirectlyIn = (folder: string): string[] =>
  listFolder(folder)
    .map(({ name }) => path.join(folder, name))
    .filter(isFile)
    .sort();

/** Reads a folder. One that is missing, or that this user may not read, counts as empty, as it does for javac. */
export function listFolder(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EACCES', 'EPERM'].includes(errorCode(error) ?? '')) return [];
    throw error;
  }
}

/** Returns false for the names of other tools' large folders, such as node_modules, which hold no Java package. */
export const mayHoldJava = (name: string): boolean => name !== 'node_modules' && !name.startsWith('.');

/** Applies `mayHoldJava` to the last name of a path with forward slashes. */
export const mayEnter = (folderName: string): boolean => mayHoldJava(path.posix.basename(folderName));

function leadsToAncestor(link: string, ancestors: readonly string[]): boolean {
  const target = realpathSync(link);
  return ancestors.some((folder) => realpathSync(folder) === target);
}

/**
 * Returns an `enter` test for walking an output folder. It skips other tools' folders, and `cachedir` if that lies
 * inside.
 */
export const outsideCache =
  (cachedir: string) =>
  (folder: string, name: string): boolean =>
    mayHoldJava(name) && folder !== cachedir;
