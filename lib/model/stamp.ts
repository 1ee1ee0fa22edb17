import type { Stats } from 'node:fs';

/**
 * A file's size, times and hash when it was last seen. `settled` is false if the file was then so new that a further
 * write could still get the same times. Such a stamp does not prove the file unchanged.
 */
export type Stamp<Hash = string> = readonly [size: number, mtime: number, ctime: number, settled: boolean, hash: Hash];

/** Stamps by absolute path. */
export type Stamps = ReadonlyMap<string, Stamp>;

// A stamp is stored as a tuple. These functions name its parts.
export const mtimeOf = (stamp: Stamp<unknown>): number => stamp[1];
export const ctimeOf = (stamp: Stamp<unknown>): number => stamp[2];
export const hashOf = <Hash>(stamp: Stamp<Hash>): Hash => stamp[4];
export const sizeOf = (stamp: Stamp<unknown>): number => stamp[0];

/** Whether a file has the size and times of its stamp. */
export const matchesStats = ([size, mtime, ctime]: Stamp<unknown>, stats: Stats | undefined): boolean =>
  stats?.size === size && stats.mtimeMs === mtime && stats.ctimeMs === ctime;

/** Whether a file is sure to have the contents that it had when it was stamped. */
export const provesUnchanged = (stamp: Stamp<unknown>, stats: Stats | undefined): boolean =>
  stamp[3] && matchesStats(stamp, stats);
