import { utimesSync } from 'node:fs';
import path from 'node:path';
import { isDirectory, statOf } from './stat.js';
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

/** Removes what in `parent` is named by a key, has been unused for a month, and passes `canRemove`: by default, folders. */
export function removeUnused(parent: string, canRemove: (file: string) => boolean = isDirectory): void {
  try {
    for (const entry of listFolder(parent)) {
      const file = path.join(parent, entry.name);
      const mayBeOurs = KEY.test(entry.name) && !entry.isSymbolicLink();
      if (mayBeOurs && ageOf(file) > UNUSED_MS && canRemove(file)) removeTree(file);
    }
  } catch {
    // A failure to clean up must not fail the build. The next build tries again.
  }
}
