import path from 'node:path';
import type { Source } from '../model/source.js';
import { hashOf, mtimeOf } from '../model/stamp.js';
import { stampNow, type NewStamps, type Output, type SourceRecord } from '../model/state.js';
import type { Survey } from '../model/survey.js';
import { hasSameText } from '../model/unchanged.js';

/** Why a source must be compiled for its own sake, whatever happened to others; undefined when it need not be. */
export function whyStale(
  { path: file, info }: Source,
  record: SourceRecord | undefined,
  { absent, outputs }: Survey,
): string | undefined {
  if (!record?.info) return 'is new';
  if (record.isDistrusted) return 'changed';
  const [was, is] = [record.info.stamp, info.stamp];
  // The classes of an absent source may stem from text that a plugin made, so only a change on disk counts.
  if (absent.has(file) ? (was && hashOf(was)) !== (is && hashOf(is)) : !hasSameText(record, info)) return 'changed';
  const damage = damageTo(record.outputs, outputs);
  if (damage || !is || !was) return damage;
  // A pair of times that the last build saw is accepted, or a source dated in the future would always be stale.
  const isOlder = record.outputs.some(({ file: output, stamp: recorded }) => {
    const time = mtimeOf(outputs.get(output) ?? recorded);
    return time < mtimeOf(is) && (mtimeOf(is) !== mtimeOf(was) || time !== mtimeOf(recorded));
  });
  return isOlder ? 'is newer than its class' : undefined;
}

/** Names the first output that is missing or altered. */
export function damageTo(recorded: readonly Output[], actual: NewStamps): string | undefined {
  for (const output of actual.size > 0 ? recorded : []) {
    const [{ file, stamp }, found] = [output, stampNow(output, actual)];
    if (!found || hashOf(found) !== hashOf(stamp))
      return `yields ${path.basename(file)}, which ${found ? 'was altered' : 'is missing'}`;
  }
  return undefined;
}
