import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { Store } from '../model/task.js';
import { keyOf } from '../system/hash.js';
import { isFile } from '../system/stat.js';
import { writeAtomically } from '../system/write.js';
import { relativeName } from './portable.js';

// A processor may write over someone else's file, as when it merges its lines into a hand-written list of services. The
// original is kept: the processor must see it again in each build, and it comes back once nothing is written over it.

const originalOf = (file: string, { folder, root }: Store): string =>
  path.join(folder, `original-${keyOf(relativeName(file, root))}`);

/** Returns the path of the saved original for each of these outputs that has one. */
export function findOriginals(files: Iterable<string>, store: Store): Map<string, string> {
  const resources = [...files].filter((file) => !/\.(class|java)$/.test(file));
  const originals = resources.map((file) => [file, originalOf(file, store)] as const);
  return new Map(originals.filter(([, saved]) => isFile(saved)));
}

/** Saves a copy of someone else's file, before a processor's output replaces it. */
export const saveOriginal = (file: string, store: Store): void =>
  writeAtomically(originalOf(file, store), readFileSync(file));

/** Removes the saved original of a file, if there is one. */
export const forgetOriginal = (file: string, store: Store): void => rmSync(originalOf(file, store), { force: true });
