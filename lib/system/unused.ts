import { utimesSync } from 'node:fs';
import path from 'node:path';
import { statOf } from './stat.js';
import { listFolder } from './walk.js';
import { removeTree } from './write.js';

// A cache folder's own mtime says when it was last used.

const DAY_MS = 24 * 60 * 60 * 1000;
const UNUSED_MS = 30 * DAY_MS;

const ageOf = (folder: string): number => Date.now() - (statOf(folder)?.mtimeMs ?? Date.now());

export function markUsed(folder: string): void {
  try {
    if (ageOf(folder) > DAY_MS) utimesSync(folder, new Date(), new Date());
  } catch {
    // Another process has just removed it, and it is made anew.
  }
}

/** Removes the folders in `parent` that are named by a key, pass the test, and have gone unused for a month. */
export function removeUnused(parent: string, isOurs: (folder: string) => boolean = () => true): void {
  try {
    for (const entry of listFolder(parent)) {
      const folder = path.join(parent, entry.name);
      if (entry.isDirectory() && /^[\da-f]{16}$/.test(entry.name) && ageOf(folder) > UNUSED_MS && isOurs(folder))
        removeTree(folder);
    }
  } catch {
    // Tidying must not fail a build. The next one tries again.
  }
}
