import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import path from 'node:path';
import type { CacheSettings } from '../options/build-cache.js';
import { errorCode } from '../system/errors.js';
import { MAX_ENTRY_BYTES } from '../system/limits.js';
import { statOf } from '../system/stat.js';
import { userCache } from '../system/user-cache.js';
import { listFolder } from '../system/walk.js';
import { writeAtomically } from '../system/write.js';
import { NoRoom, type Storage } from './backend.js';

// Each entry is one file, whose mtime says when it was last used. It is renamed into place, so builds need no lock: a
// reader gets a whole entry or none.

/** The user may keep other files in the folder. */
const OURS = /^[\da-f]{64}\.entry(\.[\da-f-]{36})?$/;
/** A draft of this age was left by a killed build. */
const ABANDONED_MS = 60 * 60 * 1000;

export function folderStorage({ dir, maxBytes }: NonNullable<CacheSettings['folder']>): Storage {
  const fileOf = (key: string): string => path.join(dir ?? userCache('builds'), `${key}.entry`);
  return {
    name: dir === undefined ? "in the user's cache" : `in ${dir}`,
    isWritable: true,
    get: async (key) => read(fileOf(key)),
    async put(key, bytes) {
      if (bytes.length > maxBytes) throw new NoRoom(`it has ${bytes.length} bytes. Raise "maxsize".`);
      const file = fileOf(key);
      mkdirSync(path.dirname(file), { recursive: true });
      writeAtomically(file, bytes, { draft: `${file}.${randomUUID()}` });
      markUsed(file);
      trim(path.dirname(file), maxBytes);
    },
  };
}

function read(file: string): Buffer | undefined {
  const stats = statOf(file);
  if (!stats?.isFile()) return undefined;
  try {
    // No entry is that large, so it counts as damaged without being read.
    const bytes = stats.size > MAX_ENTRY_BYTES ? Buffer.alloc(0) : readFileSync(file);
    markUsed(file);
    return bytes;
  } catch (error) {
    // Another build has just made room.
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

function markUsed(file: string): void {
  try {
    utimesSync(file, new Date(), new Date());
  } catch {
    // The entry is another user's, or the folder is read-only. It is of use all the same.
  }
}

/** Removes the entries that were used longest ago, until the rest fit. */
function trim(folder: string, maxBytes: number): void {
  const files = listFolder(folder).flatMap(({ name }) => {
    const stats = OURS.test(name) ? statOf(path.join(folder, name)) : undefined;
    return stats?.isFile() ? [{ file: path.join(folder, name), size: stats.size, usedAt: stats.mtimeMs }] : [];
  });
  let total = 0;
  for (const { file, size, usedAt } of files.sort((a, b) => b.usedAt - a.usedAt)) {
    if (file.endsWith('.entry') ? (total += size) > maxBytes : Date.now() - usedAt > ABANDONED_MS) remove(file);
  }
}

function remove(file: string): void {
  try {
    rmSync(file, { force: true });
  } catch {
    // On Windows, another build may be reading it. The next one to store tries again.
  }
}
