import { mkdirSync, readFileSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { errorCode } from '../system/errors.js';
import { hash } from '../system/hash.js';
import { isInside } from '../system/paths.js';
import { stampOf, type Stamp } from '../system/stamp.js';
import { isFile, statOf } from '../system/stat.js';

/** A compiled file that waits to be moved into place. */
export interface Staged {
  readonly from: string;
  readonly to: string;
  /** A file in place that is older is replaced even by equal bytes, so that it is not left older than its source. */
  readonly notBefore: number;
}

/** Moves the files into place, except those whose bytes are there already. */
export function publish(files: readonly Staged[]): { written: string[]; stamps: Map<string, Stamp> } {
  const written: string[] = [];
  const stamps = new Map<string, Stamp>();
  for (const folder of new Set(files.map(({ to }) => path.dirname(to)))) mkdirSync(folder, { recursive: true });
  for (const { from, to, notBefore } of files) {
    const bytes = readFileSync(from);
    const old = statOf(to);
    if (old?.size !== bytes.length || old.mtimeMs < notBefore || !readFileSync(to).equals(bytes)) {
      move(from, to, bytes);
      written.push(to);
    }
    const stats = statOf(to);
    if (stats)
      stamps.set(
        to,
        stampOf(stats, () => hash(bytes)),
      );
  }
  return { written, stamps };
}

/** Removes files that we wrote, and the folders below `root` that this empties. */
export function removeOutputs(files: readonly string[], root: string | undefined): string[] {
  const removed = files.filter(isFile);
  for (const file of removed) rmSync(file);
  if (root !== undefined)
    for (const folder of new Set(removed.map((file) => path.dirname(file)))) removeIfEmpty(folder, root);
  return removed;
}

function move(from: string, to: string, bytes: Buffer): void {
  try {
    renameSync(from, to);
  } catch (error) {
    if (errorCode(error) !== 'EXDEV') throw error;
    // A draft beside it could be left in destdir by a kill. A part of a class is noticed and repaired.
    writeFileSync(to, bytes);
  }
}

function removeIfEmpty(folder: string, root: string): void {
  if (folder === root || !isInside(folder, root)) return;
  try {
    rmdirSync(folder);
  } catch {
    return;
  }
  removeIfEmpty(path.dirname(folder), root);
}
