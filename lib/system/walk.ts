import { readdirSync, realpathSync, type Dirent, type Stats } from 'node:fs';
import path from 'node:path';
import { errorCode } from './errors.js';
import { statOf } from './stat.js';

/** Something in a folder. */
export interface FolderEntry {
  readonly name: string;
  readonly path: string;
  readonly kind: 'file' | 'folder' | 'link' | 'other';
}

interface WalkOptions {
  /** Asked for each folder below the root. */
  enter?: (folder: string, name: string) => boolean;
  followLinks?: boolean;
  listing?: (folder: string) => readonly FolderEntry[];
}

/** Every file below a folder, in no set order. A missing folder is empty, and a loop of links is not entered. */
export function walk(root: string, options: WalkOptions = {}): string[] {
  const { enter = () => true, followLinks = true, listing = entriesOf } = options;
  const files: string[] = [];
  const visit = (folder: string, ancestors: readonly string[]): void => {
    for (const { name, path: file, kind } of listing(folder)) {
      const isLink = kind === 'link';
      const target = isLink && followLinks ? kindOf(statOf(file)) : kind;
      if (target === 'file') files.push(file);
      else if (target === 'folder' && enter(file, name) && !(isLink && loops(file, ancestors)))
        visit(file, [...ancestors, file]);
    }
  };
  visit(root, [root]);
  return files;
}

/** Reads a folder. If it still has the `earlier` entries, it returns those, as making their paths anew is slow. */
export function entriesOf(folder: string, earlier?: readonly FolderEntry[]): readonly FolderEntry[] {
  const found = listFolder(folder);
  const isAsEarlier = (each: Dirent, index: number): boolean =>
    each.name === earlier?.[index]?.name && kindOf(each) === earlier[index].kind;
  if (earlier?.length === found.length && found.every(isAsEarlier)) return earlier;
  const start = folder.endsWith(path.sep) ? folder : folder + path.sep;
  return found.map((each) => ({ name: each.name, path: start + each.name, kind: kindOf(each) }));
}

const kindOf = (found: Dirent | Stats | undefined): FolderEntry['kind'] =>
  found?.isFile() ? 'file' : found?.isDirectory() ? 'folder' : found?.isSymbolicLink() ? 'link' : 'other';

/** The first file below a folder that passes the test. Links to folders are not followed. */
export function findBelow(folder: string, test: (file: string) => boolean): string | undefined {
  for (const entry of listFolder(folder)) {
    const file = path.join(folder, entry.name);
    const found = entry.isDirectory() ? findBelow(file, test) : test(file) ? file : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}

/** A folder's entries; none when it is missing or closed to this user, as javac sees it. */
export function listFolder(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EACCES', 'EPERM'].includes(errorCode(error) ?? '')) return [];
    throw error;
  }
}

/** False for the big folders of other tools, which hold no Java package. */
export const mayHoldJava = (name: string): boolean => name !== 'node_modules' && !name.startsWith('.');

function loops(link: string, ancestors: readonly string[]): boolean {
  const target = realpathSync(link);
  return ancestors.some((folder) => realpathSync(folder) === target);
}

/** An `enter` for output folders: it passes over other tools' folders, and over our cache if that lies inside. */
export const outsideCache =
  (cachedir: string) =>
  (folder: string, name: string): boolean =>
    mayHoldJava(name) && folder !== cachedir;
