import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';

export function writeWithFolder(file: string, data: string | Uint8Array): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, data);
}

/** A reader, or a build after a kill, finds the old contents or the new, never a part. Callers hold a lock. */
export function writeAtomically(file: string, data: string | Uint8Array, mode?: number): void {
  const draft = `${file}.new`;
  try {
    writeFileSync(draft, data, { mode });
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

// Windows frees a dead process's files a moment late.
export const removeTree = (folder: string): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
