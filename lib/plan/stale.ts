import path from 'node:path';
import type { Source } from '../model/source.js';
import { hashOf, mtimeOf } from '../model/stamp.js';
import { stampNow, type NewStamps, type Output, type SourceRecord } from '../model/state.js';
import type { Survey } from '../model/survey.js';
import { hasSameText } from '../model/unchanged.js';

/** Returns why a source must be compiled whatever happened to other sources, or undefined if it is up to date. */
export function whyStale(source: Source, record: SourceRecord | undefined, survey: Survey): string | undefined {
  if (!record?.info) return 'is new';
  if (record.isDistrusted) return 'changed';
  const oldStamp = record.info.stamp;
  const newStamp = source.info.stamp;
  const isSameOnDisk = (oldStamp && hashOf(oldStamp)) === (newStamp && hashOf(newStamp));
  // The classes of an absent source may stem from text that a gulp plugin made, so only a change on disk counts.
  const isUnchanged = survey.absent.has(source.path) ? isSameOnDisk : hasSameText(record, source.info);
  if (!isUnchanged) return 'changed';
  const damage = damageTo(record.outputs, survey.outputs);
  if (damage || !newStamp || !oldStamp) return damage;
  // A pair of times that the previous build saw is accepted, or a source dated in the future would always be stale.
  const isOlder = record.outputs.some(({ file, stamp: recorded }) => {
    const time = mtimeOf(survey.outputs.get(file) ?? recorded);
    return time < mtimeOf(newStamp) && (mtimeOf(newStamp) !== mtimeOf(oldStamp) || time !== mtimeOf(recorded));
  });
  return isOlder ? 'is newer than its class' : undefined;
}

/** Describes the first output that is missing or altered, or returns undefined if all are intact. */
export function damageTo(recorded: readonly Output[], actual: NewStamps): string | undefined {
  if (actual.size === 0) return undefined;
  for (const output of recorded) {
    const current = stampNow(output, actual);
    if (!current || hashOf(current) !== hashOf(output.stamp))
      return `yields ${path.basename(output.file)}, which ${current ? 'was altered' : 'is missing'}`;
  }
  return undefined;
}
