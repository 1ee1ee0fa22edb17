import type { Batch } from '../model/plan.js';
import type { Source } from '../model/source.js';
import { mtimeOf } from '../model/stamp.js';
import type { ClassTime, TimestampSurvey } from '../model/survey.js';

/** Returns the sources that are stale by Ant's rule: their class is missing, or older than they are. */
export function staleByTimestamps({ sources, classTimes }: TimestampSurvey): Batch {
  const stale = new Map<string, string>();
  for (const source of sources) {
    const reason = whyStale(source, classTimes.get(source.path));
    if (reason) stale.set(source.path, reason);
  }
  // With no state to remember them by, sources that yield no class would start the compiler on every run.
  return [...stale.keys()].every((file) => classTimes.get(file) === 'yields none') ? new Map() : stale;
}

function whyStale({ problem, inMemory, info }: Source, classTime: ClassTime = 'missing'): string | undefined {
  if (problem) return 'cannot be read';
  if (inMemory || !info.stamp) return 'was made or changed in memory';
  if (classTime === 'yields none') return 'yields no class';
  if (classTime === 'missing') return 'has no class';
  return classTime < mtimeOf(info.stamp) ? 'is newer than its class' : undefined;
}
