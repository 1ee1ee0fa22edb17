import { realpathSync } from 'node:fs';
import path from 'node:path';

/**
 * Returns a path with its links resolved, which is how javac shows it to processors. The part of the path that does not
 * exist, or may not be read, stays as it is.
 */
export function realPathOf(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    const parent = path.dirname(file);
    return parent === file ? file : path.join(realPathOf(parent), path.basename(file));
  }
}
