import type { Stats } from 'node:fs';
import { provesUnchanged, type Stamp } from '../model/stamp.js';
import { statOf } from './stat.js';

/** How long after a write a further write could still get the same times. */
const TICK_MS = 50;
/** How long that is on a file system that keeps only whole seconds. FAT counts them in twos. */
export const COARSE_TICK_MS = 2100;

/** Returns a file's stamp, or undefined if it is not a file. It is hashed only if `previous` does not prove it unchanged. */
export function stampFile<Hash>(
  file: string,
  previous: Stamp<Hash> | undefined,
  readHash: (file: string) => Hash,
  stats = statOf(file),
): Stamp<Hash> | undefined {
  if (!stats?.isFile()) return undefined;
  if (previous && provesUnchanged(previous, stats)) return previous;
  return stampOf(stats, () => readHash(file));
}

/** Makes a new stamp. The clock is read before the contents, so that a write during the read leaves it unsettled. */
export function stampOf<Hash>(stats: Stats, readHash: () => Hash): Stamp<Hash> {
  // A time in whole seconds points to a coarse file system.
  const tickMs = stats.ctimeMs % 1000 === 0 ? COARSE_TICK_MS : TICK_MS;
  const settled = Date.now() - stats.ctimeMs > tickMs;
  return [stats.size, stats.mtimeMs, stats.ctimeMs, settled, readHash()];
}
