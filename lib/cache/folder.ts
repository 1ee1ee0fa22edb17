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

// In the cache's folder each entry is one file, whose mtime says when it was last used. The file is renamed into place,
// so builds need no lock: a reader gets a whole entry or none.

/** Matches the name of an entry or its draft. Other files in the folder may be the user's, and are never removed. */
const CACHE_FILE = /^[\da-f]{64}\.entry(\.[\da-f-]{36})?$/;
/** A draft of this age was left by a killed build. */
const ABANDONED_MS = 60 * 60 * 1000;

/** Returns a storage that keeps at most `maxBytes` of entries in `dir`, or else in the user's cache folder. */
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
    // A file that is larger than any entry counts as damaged without being read.
    const bytes = stats.size > MAX_ENTRY_BYTES ? Buffer.alloc(0) : readFileSync(file);
    markUsed(file);
    return bytes;
  } catch (error) {
    // Another build has just removed the entry to make room.
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

function markUsed(file: string): void {
  try {
    utimesSync(file, new Date(), new Date());
  } catch {
    // The entry is another user's, or the folder is read-only. The entry can still be used.
  }
}

/** Removes the least recently used entries until the rest fit, and also removes abandoned drafts. */
function trim(folder: string, maxBytes: number): void {
  const files = listFolder(folder).flatMap(({ name }) => {
    const stats = CACHE_FILE.test(name) ? statOf(path.join(folder, name)) : undefined;
    return stats?.isFile() ? [{ file: path.join(folder, name), size: stats.size, usedAt: stats.mtimeMs }] : [];
  });
  let total = 0;
  for (const { file, size, usedAt } of files.sort((a, b) => b.usedAt - a.usedAt)) {
    const isEntry = file.endsWith('.entry');
    if (isEntry) total += size;
    if (isEntry ? total > maxBytes : Date.now() - usedAt > ABANDONED_MS) remove(file);
  }
}

function remove(file: string): void {
  try {
    rmSync(file, { force: true });
  } catch {
    // On Windows, another build may be reading the file. The next build that stores an entry tries again.
  }
}
