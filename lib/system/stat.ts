import { statSync, type Stats } from 'node:fs';
import { errorCode } from './errors.js';

const ABSENT = new Set(['ENOTDIR', 'ELOOP', 'ENAMETOOLONG', 'EINVAL']);

/** Follows links. Undefined when nothing is there. */
export function statOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch (error) {
    if (ABSENT.has(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}

export const exists = (file: string): boolean => statOf(file) !== undefined;
export const isFile = (file: string): boolean => statOf(file)?.isFile() ?? false;
export const isDirectory = (file: string): boolean => statOf(file)?.isDirectory() ?? false;
