import type { Stats } from 'node:fs';
import type { Stamp } from '../model/stamp.js';
import { statOf } from './stat.js';

/** Hashes the file only when `known` cannot vouch for it. Undefined when it is not a file. */
export function stampFile<Hash>(
  file: string,
  known: Stamp<Hash> | undefined,
  readHash: (file: string) => Hash,
  stats = statOf(file),
): Stamp<Hash> | undefined {
  if (!stats?.isFile()) return undefined;
  if (known && vouchesFor(known, stats)) return known;
  return stampOf(stats, () => readHash(file));
}

/** The clock is read before the contents, so that a write during the read leaves the stamp unsettled. */
export function stampOf<Hash>(stats: Stats, readHash: () => Hash): Stamp<Hash> {
  // Whole seconds point to a coarse file system; FAT counts in twos.
  const tick = stats.ctimeMs % 1000 === 0 ? 2100 : 50;
  const settled = Date.now() - stats.ctimeMs > tick;
  return [stats.size, stats.mtimeMs, stats.ctimeMs, settled, readHash()];
}

/** Whether the file is sure to have the contents that it had when it was stamped. */
export const vouchesFor = (stamp: Stamp<unknown>, stats: Stats): boolean => stamp[3] && matchesStats(stamp, stats);

export const matchesStats = ([size, mtime, ctime]: Stamp<unknown>, stats: Stats | undefined): boolean =>
  stats?.size === size && stats.mtimeMs === mtime && stats.ctimeMs === ctime;
