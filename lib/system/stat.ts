import { statSync, type Stats } from 'node:fs';
import { errorCode } from './errors.js';

/** The error codes, besides ENOENT, which mean that no file can be at a path. */
const NO_FILE_CODES = new Set(['ENOTDIR', 'ELOOP', 'ENAMETOOLONG', 'EINVAL']);

/** Returns a path's stats, following links, or undefined if nothing is there. */
export function statOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch (error) {
    if (NO_FILE_CODES.has(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}

/** Returns a file's size and mtime, for a key that must change when the file is replaced. */
export function sizeAndTimeOf(file: string): (number | undefined)[] {
  const stats = statOf(file);
  return [stats?.size, stats?.mtimeMs];
}

/** Returns whether anything is at a path. A broken link counts as nothing. */
export const exists = (file: string): boolean => statOf(file) !== undefined;
/** Returns whether a path is a regular file, or a link to one. */
export const isFile = (file: string): boolean => statOf(file)?.isFile() ?? false;
/** Returns whether a path is a folder, or a link to one. */
export const isDirectory = (file: string): boolean => statOf(file)?.isDirectory() ?? false;
