import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { errorCode } from './errors.js';

const [RETRIES, RETRY_MS] = [20, 25];

export function writeWithFolder(file: string, data: string | Uint8Array): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, data);
}

/** Writes a draft and renames it, so that a reader finds the old contents or the new, never a part. Callers hold a lock. */
export function writeAtomically(
  file: string,
  data: string | Uint8Array,
  { mode, draft = `${file}.new` }: { mode?: number; draft?: string } = {},
): void {
  try {
    writeFileSync(draft, data, { mode });
    retrying(() => renameSync(draft, file));
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

/** Windows refuses to replace or remove a file while a scanner, an IDE or another build has it open. */
export function retrying(change: () => void, retries = RETRIES): void {
  try {
    change();
  } catch (error) {
    if (retries === 0 || !['EPERM', 'EBUSY', 'EACCES'].includes(errorCode(error) ?? '')) throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    retrying(change, retries - 1);
  }
}

// Windows frees a dead process's files a moment late.
export const removeTree = (folder: string): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
