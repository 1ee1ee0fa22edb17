import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { errorCode } from './errors.js';

const [RETRIES, RETRY_MS] = [20, 25];

export function writeWithFolder(file: string, data: string | Uint8Array): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, data);
}

/** A reader, or a build after a kill, finds the old contents or the new, never a part. Callers hold a lock. */
export function writeAtomically(file: string, data: string | Uint8Array, mode?: number): void {
  const draft = `${file}.new`;
  try {
    writeFileSync(draft, data, { mode });
    replace(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

// Windows refuses while another process reads the file, as a build that looks ahead does.
function replace(draft: string, file: string, retries = RETRIES): void {
  try {
    renameSync(draft, file);
  } catch (error) {
    if (retries === 0 || !['EPERM', 'EBUSY'].includes(errorCode(error) ?? '')) throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    replace(draft, file, retries - 1);
  }
}

// Windows frees a dead process's files a moment late.
export const removeTree = (folder: string): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
