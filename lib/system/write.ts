import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { errorCode } from './errors.js';

/** The ending of a draft in an output folder, which no one else's file has. */
export const DRAFT_SUFFIX = '.gulp-ant-javac-draft';

const RETRIES = 20;
const RETRY_MS = 25;

/** Writes a file, after creating the folders above it. */
export function writeWithFolder(file: string, data: string | Uint8Array): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, data);
}

/**
 * Writes a draft file and renames it, so that a reader finds the old contents or the new, never a part. The caller must
 * hold a lock, or else pass a `draft` path that no other writer uses.
 */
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

/**
 * Makes a change to a file, and retries for a moment if it is refused. Windows refuses to replace or remove a file
 * while a virus scanner, an IDE or another build has it open.
 */
export function retrying(change: () => void, retries = RETRIES): void {
  try {
    change();
  } catch (error) {
    if (retries === 0 || !['EPERM', 'EBUSY', 'EACCES'].includes(errorCode(error) ?? '')) throw error;
    // Waiting for a value that never changes is the way to sleep synchronously.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    retrying(change, retries - 1);
  }
}

/** Whether an error is how Windows refuses to replace or remove a file that some program has open. */
export const isHeldOpen = (error: unknown): boolean =>
  process.platform === 'win32' && ['EPERM', 'EBUSY'].includes(errorCode(error) ?? '');

/** Removes a file, if it exists. Returns false if it stays because some program has it open. */
export function removeUnlessHeld(file: string): boolean {
  try {
    retrying(() => rmSync(file, { force: true }));
    return true;
  } catch (error) {
    if (isHeldOpen(error)) return false;
    throw error;
  }
}

/**
 * Removes a file or a whole folder, if it exists. It retries, as Windows frees a dead process's files a moment late.
 */
export const removeTree = (folder: string): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
