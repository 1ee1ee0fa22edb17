import { compileInPlace } from '../compile/in-place.js';
import { NOTHING_DONE, type Summary } from '../model/summary.js';
import type { Task } from '../model/task.js';
import { staleByTimestamps } from '../plan/timestamps.js';
import { findOutputsByName, surveyTimestamps } from '../survey/timestamps.js';
import { removeTree } from '../system/write.js';

/** Runs a build as Ant does. It has no state and nothing to publish, as the compiler writes straight into `destdir`. */
export async function buildByTimestamps(task: Task): Promise<Summary> {
  const compilesAll = task.config.incremental === false;
  const survey = surveyTimestamps(task);
  const { sources } = survey;
  if (compilesAll && task.store.isPrivate) removeTree(task.store.root);

  const compiled = compilesAll
    ? new Map(sources.map(({ path }) => [path, '"incremental" is off']))
    : staleByTimestamps(survey);
  const stale = sources.filter(({ path }) => compiled.has(path));
  const summary = {
    ...NOTHING_DONE,
    total: sources.length,
    compiled,
    allOutputs: () => findOutputsByName(task, sources),
  };
  const problems = stale.flatMap(({ problem }) => problem ?? []);
  if (stale.length === 0 || problems.length > 0) return { ...summary, failed: problems.length > 0, messages: problems };

  const { success, messages, writes } = await compileInPlace(task, survey, stale);
  const written = [...writes.keys()];
  return {
    ...summary,
    failed: !success,
    messages,
    writes,
    fresh: written,
    allOutputs: () => [...written, ...summary.allOutputs()],
  };
}
