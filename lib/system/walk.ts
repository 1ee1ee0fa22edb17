import { readdirSync, realpathSync, type Dirent } from 'node:fs';
import path from 'node:path';
import { errorCode } from './errors.js';
import { statOf } from './stat.js';

interface WalkOptions {
  /** Asked for each folder below the root. */
  enter?: (folder: string, name: string) => boolean;
  followLinks?: boolean;
}

/** Every file below a folder, in no set order. A missing folder is empty, and a loop of links is not entered. */
export function walk(root: string, { enter = () => true, followLinks = true }: WalkOptions = {}): string[] {
  const files: string[] = [];
  const visit = (folder: string, ancestors: readonly string[]): void => {
    for (const entry of list(folder)) {
      const file = folder.endsWith(path.sep) ? folder + entry.name : folder + path.sep + entry.name;
      const isLink = entry.isSymbolicLink();
      const target = isLink ? followLinks && statOf(file) : entry;
      if (!target) continue;
      if (target.isFile()) files.push(file);
      else if (target.isDirectory() && enter(file, entry.name) && !(isLink && loops(file, ancestors))) {
        visit(file, [...ancestors, file]);
      }
    }
  };
  visit(root, [root]);
  return files;
}

/** The first file below a folder that passes the test. Links to folders are not followed. */
export function findBelow(folder: string, test: (file: string) => boolean): string | undefined {
  for (const entry of list(folder)) {
    const file = path.join(folder, entry.name);
    const found = entry.isDirectory() ? findBelow(file, test) : test(file) ? file : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}

/** A folder's entries; none when it is missing or closed to this user, as javac sees it. */
export function list(folder: string): Dirent[] {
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
