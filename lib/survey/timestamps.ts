import path from 'node:path';
import { sourceByClassName, topLevelTypes } from '../formats/class-names.js';
import { baseName, classFolder, type Source } from '../model/source.js';
import { mtimeOf } from '../model/stamp.js';
import type { ClassTime, TimestampSurvey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { statOf } from '../system/stat.js';
import { walk } from '../system/walk.js';
import { collectSources } from './sources/collect.js';
import { createSelection } from './sources/selection.js';
import { sourcepathOf } from './sources/sourcepath.js';

/** A source may be dated this far ahead without a warning, as some file systems round times up. */
const FUTURE_TOLERANCE_MS = 2000;

/** Surveys a task as Ant does: it finds the sources, and the time of one class file for each. */
export function surveyTimestamps(task: Task): TimestampSurvey {
  const sources = collectSources(task, createSelection(task.config));
  const classTimes = new Map<string, ClassTime>();
  const compared = task.config.incremental === false ? [] : sources;
  for (const source of compared) {
    if (!source.info.stamp) continue;
    const sourceTime = mtimeOf(source.info.stamp);
    if (sourceTime > Date.now() + FUTURE_TOLERANCE_MS)
      task.log.warn(`${source.path} is dated in the future, and is compiled on every run until then.`);
    if (!source.problem && !source.inMemory) classTimes.set(source.path, classTimeOf(source, sourceTime, task));
  }
  return { sources, sourcepath: sourcepathOf(task, sources), classTimes };
}

/** Returns the outputs of these sources. There is no ledger to ask, so classes are matched to sources by name. */
export function findOutputsByName({ store, encoding }: Task, sources: readonly Source[]): string[] {
  const sourceOf = sourceByClassName(sources, store.destdir, encoding);
  // In a private folder, whatever is not a class came from a processor.
  return walk(store.root).filter((file) => (file.endsWith('.class') ? sourceOf(file) !== undefined : store.isPrivate));
}

/**
 * Returns when a source's class was written. The source is parsed for its types only if the class that is named after
 * its file is missing or older.
 */
function classTimeOf(source: Source, sourceTime: number, { store, encoding }: Task): ClassTime {
  const name = baseName(source);
  const timeOf = (type: string): number | undefined =>
    statOf(path.join(classFolder(source, store.destdir), `${type}.class`))?.mtimeMs;
  const time = timeOf(name);
  if (time !== undefined && time >= sourceTime) return time;
  if (name === 'package-info' && !source.info.package) return 'yields none';
  if (!source.path.endsWith('.java') || name.endsWith('-info')) return time ?? 'missing';

  const types = topLevelTypes(source, encoding);
  if (types === null) return 'yields none';
  if (types[0] === undefined || types.includes(name)) return time ?? 'missing';
  return timeOf(types[0]) ?? time ?? 'missing';
}
