import { mkdirSync, readFileSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { hash } from '../system/hash.js';
import { isInside } from '../system/paths.js';
import type { StagedFile } from '../model/compilation.js';
import type { Source } from '../model/source.js';
import { mtimeOf, type Stamp, type Stamps } from '../model/stamp.js';
import { writeEffect, type WriteEffect, type Writes } from '../model/summary.js';
import { stampOf } from '../system/stamp.js';
import { isFile, statOf } from '../system/stat.js';
import { retrying, writeAtomically } from '../system/write.js';

const DRAFT = '.gulp-ant-javac-draft';

/** Writes the files into place, except those whose bytes are there already. Returns the stamps of all. */
export function placeFiles(
  files: readonly StagedFile[],
  sources: readonly Source[],
): { writes: Writes; stamps: Stamps } {
  const sourceTimes = new Map<string | undefined, number>();
  const compiled = new Set(files.map(({ source }) => source));
  for (const { path: file, info } of compiled.size > 0 ? sources : [])
    if (info.stamp && compiled.has(file)) sourceTimes.set(file, mtimeOf(info.stamp));
  const writes = new Map<string, WriteEffect>();
  const stamps = new Map<string, Stamp>();
  for (const folder of new Set(files.map(({ to }) => path.dirname(to)))) mkdirSync(folder, { recursive: true });
  for (const { from, to, source, bytes = readFileSync(from) } of files) {
    const old = statOf(to);
    const isSame = old?.size === bytes.length && readFileSync(to).equals(bytes);
    // Even equal bytes are written again if they would be left older than their source.
    if (!isSame || old.mtimeMs < (sourceTimes.get(source) ?? 0)) {
      placeFile(to, bytes, old !== undefined);
      writes.set(to, writeEffect(old !== undefined, isSame));
    }
    stamps.set(
      to,
      stampOf(statSync(to), () => hash(bytes)),
    );
  }
  return { writes, stamps };
}

/**
 * The file is made in its own folder, not moved there, so that it gets that folder's group and access rights as it would
 * from javac. One that exists is replaced at a stroke, as a running program may read it.
 */
export function placeFile(file: string, bytes: Buffer, exists = true): void {
  if (exists) writeAtomically(file, bytes, { draft: file + DRAFT });
  else writeFileSync(file, bytes);
}

export const removeDrafts = (files: readonly string[]): void =>
  files.forEach((file) => rmSync(file + DRAFT, { force: true }));

/** Removes files that we wrote, and the folders below `root` that this empties. */
export function removeOutputs(files: readonly string[], root: string | undefined): string[] {
  const removed = files.filter(isFile);
  for (const file of removed) retrying(() => rmSync(file));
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
