import { readFileSync, type Stats } from 'node:fs';
import { hash } from './hash.js';
import { statOf } from './stat.js';

/** A file as last seen. `settled` is false when a further write could still get the same times. */
export type Stamp = readonly [size: number, mtime: number, ctime: number, settled: boolean, hash: string];

/** Matches no file. */
export const NO_STAMP: Stamp = [0, 0, 0, false, 'unknown'];

export const mtimeOf = (stamp: Stamp): number => stamp[1];
export const ctimeOf = (stamp: Stamp): number => stamp[2];
export const hashOf = (stamp: Stamp): string => stamp[4];

/** Reads the file only when `known` cannot vouch for it. Undefined when it is not a file. */
export function stampFile(file: string, known?: Stamp, digest: (bytes: Buffer) => string = hash): Stamp | undefined {
  const stats = statOf(file);
  if (!stats?.isFile()) return undefined;
  if (known && vouchesFor(known, stats)) return known;
  return stampOf(stats, () => digest(readFileSync(file)));
}

/** The clock is read before the contents, so that a write during the read leaves the stamp unsettled. */
export function stampOf(stats: Stats, readHash: () => string): Stamp {
  // Whole seconds point to a coarse file system; FAT counts in twos.
  const tick = stats.ctimeMs % 1000 === 0 ? 2100 : 50;
  const settled = Date.now() - stats.ctimeMs > tick;
  return [stats.size, stats.mtimeMs, stats.ctimeMs, settled, readHash()];
}

export const vouchesFor = (stamp: Stamp, stats: Stats): boolean => stamp[3] && matches(stamp, stats);

export const matches = ([size, mtime, ctime]: Stamp, stats: Stats | undefined): boolean =>
  stats?.size === size && stats.mtimeMs === mtime && stats.ctimeMs === ctime;
