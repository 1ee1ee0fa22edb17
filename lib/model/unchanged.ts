import type { Stats } from 'node:fs';
import type { SourceFile, SourceInfo } from './source.js';
import { matchesStats, provesUnchanged } from './stamp.js';
import type { SourceRecord } from './state.js';

// Every test of whether a source is unchanged stands here. A build asks at three moments: before reading the source, before
// compiling, and afterwards.

/**
 * Before reading: whether what an earlier build found in a source still holds, so that it need not be read. The stamp must
 * prove the file unchanged, the compiler must have read that very file, and a stream must deliver what it did then.
 * `streamHash` is the hash of the stream's contents, if it has any.
 */
export function isInfoCurrent(
  known: SourceInfo,
  stats: Stats | undefined,
  { origin }: Pick<SourceFile, 'origin'> = {},
  streamHash?: string,
): boolean {
  const isFileUnchanged = known.stamp !== undefined && provesUnchanged(known.stamp, stats);
  const isDeliveredAsBefore = !origin && (streamHash === undefined || streamHash === known.given);
  return isFileUnchanged && !known.copied && isDeliveredAsBefore;
}

/** Before compiling: whether a record's outputs and facts stem from the text that the source has now. */
export const hasSameText = (record: SourceRecord | undefined, info: SourceInfo): boolean =>
  record?.info?.hash === info.hash && !record.isDistrusted;

/** After compiling: whether a source's file was written since this build read it. A source in memory cannot have been. */
export const wasEditedSince = ({ stamp }: SourceInfo, stats: Stats | undefined): boolean =>
  stamp !== undefined && !matchesStats(stamp, stats);
