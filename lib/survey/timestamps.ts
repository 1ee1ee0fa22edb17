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

/** Takes stock as Ant does: the sources, and the time of one class for each. */
export function surveyTimestamps(task: Task): TimestampSurvey {
  const sources = collectSources(task, createSelection(task.config));
  const classTimes = new Map<string, ClassTime>();
  for (const source of task.config.incremental === false ? [] : sources) {
    if (!source.info.stamp) continue;
    const sourceTime = mtimeOf(source.info.stamp);
    if (sourceTime > Date.now() + 2000)
      task.log.warn(`${source.path} is dated in the future, and is compiled on every run until then.`);
    if (!source.problem && !source.inMemory) classTimes.set(source.path, classTimeOf(source, sourceTime, task));
  }
  return { sources, sourcepath: sourcepathOf(task, sources), classTimes };
}

/** With no ledger to ask, a source's outputs are the classes that bear its names. */
export function findOutputs({ store, encoding }: Task, sources: readonly Source[]): string[] {
  const sourceOf = sourceByClassName(sources, store.destdir, encoding);
  // In a private folder, whatever is not a class came from a processor.
  return walk(store.root).filter((file) => (file.endsWith('.class') ? sourceOf(file) !== undefined : store.isPrivate));
}

/** The source is parsed for its types only when the class of its own name does not settle the matter. */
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
  return (types[0] === undefined || types.includes(name) ? time : (timeOf(types[0]) ?? time)) ?? 'missing';
}
