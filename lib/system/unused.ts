import { utimesSync } from 'node:fs';
import path from 'node:path';
import { statOf } from './stat.js';
import { listFolder } from './walk.js';
import { removeTree } from './write.js';

// This file removes the cache folders that nobody uses any more. A folder's own mtime records when it was last used.

const DAY_MS = 24 * 60 * 60 * 1000;
const UNUSED_MS = 30 * DAY_MS;

/** Matches a name that `keyOf` made. */
const KEY = /^[\da-f]{16}$/;

const ageOf = (folder: string): number => Date.now() - (statOf(folder)?.mtimeMs ?? Date.now());

/** Records that a cache folder is in use. Its mtime is written at most once a day. */
export function markUsed(folder: string): void {
  try {
    if (ageOf(folder) > DAY_MS) utimesSync(folder, new Date(), new Date());
  } catch {
    // Another process has just removed the folder. The caller will create it again.
  }
}

/** Removes the folders in `parent` that are named by a key, have been unused for a month, and pass `canRemove`. */
export function removeUnused(parent: string, canRemove: (folder: string) => boolean = () => true): void {
  try {
    for (const entry of listFolder(parent)) {
      const folder = path.join(parent, entry.name);
      const isCacheFolder = entry.isDirectory() && KEY.test(entry.name);
      if (isCacheFolder && ageOf(folder) > UNUSED_MS && canRemove(folder)) removeTree(folder);
    }
  } catch {
    // A failure to clean up must not fail the build. The next build tries again.
  }
}
