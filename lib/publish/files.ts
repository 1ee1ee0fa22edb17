import { mkdirSync, readFileSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { hash } from '../system/hash.js';
import { isInside } from '../system/paths.js';
import type { StagedFile } from '../model/compilation.js';
import { filesIn } from '../model/ledger.js';
import { mtimeOf, type Stamp, type Stamps } from '../model/stamp.js';
import type { WriteEffect, Writes } from '../model/summary.js';
import type { Survey } from '../model/survey.js';
import type { Store } from '../model/task.js';
import { readLedger } from '../state/ledger.js';
import { wasPublishInterrupted } from '../state/store.js';
import { stampOf } from '../system/stamp.js';
import { isFile, statOf } from '../system/stat.js';
import { effectOfWriting } from '../system/track-writes.js';
import { DRAFT_SUFFIX, isHeldOpen, removeUnlessHeld, writeAtomically } from '../system/write.js';

/**
 * Writes the staged files into the output folders, except those whose bytes are there already. Returns what each write
 * did, and the stamps of all the files.
 */
export function placeFiles(files: readonly StagedFile[], { sources }: Survey): { writes: Writes; stamps: Stamps } {
  const sourceTimes = new Map<string | undefined, number>();
  const compiled = new Set(files.map(({ source }) => source));
  if (compiled.size > 0) {
    for (const { path: file, info } of sources)
      if (info.stamp && compiled.has(file)) sourceTimes.set(file, mtimeOf(info.stamp));
  }
  const writes = new Map<string, WriteEffect>();
  const stamps = new Map<string, Stamp>();
  for (const folder of new Set(files.map(({ to }) => path.dirname(to)))) mkdirSync(folder, { recursive: true });
  for (const { from, to, source, bytes = readFileSync(from) } of files) {
    const old = statOf(to);
    const effect = old ? effectOfWriting(to, bytes, old) : 'added';
    // Even equal bytes are written again if they would be left older than their source.
    if (effect !== 'same' || (old?.mtimeMs ?? 0) < (sourceTimes.get(source) ?? 0)) {
      placeFile(to, bytes, old !== undefined);
      writes.set(to, effect);
    }
    const stamp = stampOf(statSync(to), () => hash(bytes));
    stamps.set(to, stamp);
  }
  return { writes, stamps };
}

/**
 * Writes one output. The file is created in its folder, not moved there, so that it gets that folder's group and access
 * rights as it would from javac. An existing file is replaced atomically, as a running program may read it.
 */
export function placeFile(file: string, bytes: Buffer, exists = true): void {
  if (!exists) return writeFileSync(file, bytes);
  try {
    writeAtomically(file, bytes, { draft: file + DRAFT_SUFFIX });
  } catch (error) {
    if (!isHeldOpen(error)) throw error;
    // A JVM lets others write to a file that it has open, though not replace it.
    writeFileSync(file, bytes);
  }
}

/** Removes the drafts that a publish left in the output folders when it was killed. */
export function cleanUpAfterKill(store: Store): void {
  if (!wasPublishInterrupted(store)) return;
  for (const file of filesIn(readLedger(store) ?? [])) rmSync(file + DRAFT_SUFFIX, { force: true });
}

/** Removes outputs, and the folders below `root` that this empties. Returns those that went: one held open stays. */
export function removeOutputs(files: readonly string[], root: string | undefined): string[] {
  const removed = files.filter(isFile).filter(removeUnlessHeld);
  if (root !== undefined)
    for (const folder of new Set(removed.map((file) => path.dirname(file)))) removeIfEmpty(folder, root);
  return removed;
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
