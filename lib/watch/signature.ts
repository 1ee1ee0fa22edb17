import { statSync } from 'node:fs';

/** The signature of a path at which nothing can be seen. */
export const MISSING = 'missing';

/** Returns a text that changes when a file is written, or when a folder is replaced. It never throws. */
export function signatureOf(file: string): string {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats) return MISSING;
    return stats.isDirectory() ? `folder ${stats.ino}` : `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}`;
  } catch {
    return MISSING;
  }
}

export const isFolderSignature = (signature: string): boolean => signature.startsWith('folder ');
export const isEmptySignature = (signature: string): boolean => signature.startsWith('0 ');
