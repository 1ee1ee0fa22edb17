import { readFileSync } from 'node:fs';
import type { WriteEffect, Writes } from '../model/summary.js';
import { hashFile } from './hash.js';
import { statOf } from './stat.js';
import { walk } from './walk.js';

interface TrackOptions {
  /** Says which folders to enter, as for `walk`. */
  readonly enter?: (folder: string, name: string) => boolean;
  /** Picks the files to hash beforehand. Any other existing file that is written counts as changed, whatever its bytes. */
  readonly compares?: (file: string) => boolean;
}

/** Returns a function that tells what has been written into these folders since this call, as compilers do not say. */
export function trackWrites(folders: readonly string[], { enter, compares }: TrackOptions = {}): () => Writes {
  const listFiles = (): string[] => folders.flatMap((folder) => walk(folder, { enter }));
  const before = new Map(listFiles().map((file) => [file, sizeAndTimes(file)]));
  const hashes = new Map([...before.keys()].filter((file) => compares?.(file)).map((file) => [file, hashOrNone(file)]));
  const effectOn = (file: string): WriteEffect => {
    if (!before.has(file)) return 'added';
    return hashes.get(file) !== undefined && hashes.get(file) === hashOrNone(file) ? 'same' : 'changed';
  };
  return () => {
    const written = listFiles().filter((file) => !before.has(file) || before.get(file) !== sizeAndTimes(file));
    return new Map(written.map((file) => [file, effectOn(file)]));
  };
}

/** Returns what writing these bytes would do to a file. */
export function effectOfWriting(file: string, bytes: Buffer, stats = statOf(file)): WriteEffect {
  if (!stats) return 'added';
  return stats.size === bytes.length && readFileSync(file).equals(bytes) ? 'same' : 'changed';
}

function sizeAndTimes(file: string): string {
  const stats = statOf(file);
  return `${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`;
}

/** Returns a file's hash, or undefined if it has just gone or may not be read. Neither must fail the build. */
function hashOrNone(file: string): string | undefined {
  try {
    return hashFile(file);
  } catch {
    return undefined;
  }
}
