import type { Stats } from 'node:fs';
import { provesUnchanged, type Stamp } from '../model/stamp.js';
import { statOf } from './stat.js';

/** Hashes the file only when `known` cannot vouch for it. Undefined when it is not a file. */
export function stampFile<Hash>(
  file: string,
  known: Stamp<Hash> | undefined,
  readHash: (file: string) => Hash,
  stats = statOf(file),
): Stamp<Hash> | undefined {
  if (!stats?.isFile()) return undefined;
  if (known && provesUnchanged(known, stats)) return known;
  return stampOf(stats, () => readHash(file));
}

/** The clock is read before the contents, so that a write during the read leaves the stamp unsettled. */
export function stampOf<Hash>(stats: Stats, readHash: () => Hash): Stamp<Hash> {
  // Whole seconds point to a coarse file system; FAT counts in twos.
  const tick = stats.ctimeMs % 1000 === 0 ? 2100 : 50;
  const settled = Date.now() - stats.ctimeMs > tick;
  return [stats.size, stats.mtimeMs, stats.ctimeMs, settled, readHash()];
}
