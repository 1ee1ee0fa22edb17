import { NOTHING_DONE, type Summary } from '../model/summary.js';
import type { Task } from '../model/task.js';
import { firstPlan } from '../plan/first-plan.js';
import { cleanUpAfterKill, publish } from '../publish/publish.js';
import { withStoreScratch } from '../state/store.js';
import { recheck } from '../survey/recheck.js';
import { surveyProject } from '../survey/survey.js';
import { startJvmEarly } from './lookahead.js';
import { logChangedJars } from './report.js';
import { compileInRounds, failureOf } from './rounds.js';

/** A build whose result equals a clean one: survey, plan, compile, publish. The caller holds the lock. */
export async function buildByDependencies(task: Task): Promise<Summary> {
  cleanUpAfterKill(task);
  const survey = await surveyProject(task, () => startJvmEarly(task));
  const total = survey.sources.length;
  const problems = survey.sources.map(({ problem }) => problem).filter((problem) => problem !== undefined);
  if (problems.length > 0) return { ...NOTHING_DONE, total, failed: true, messages: problems };

  // A class file that uses preview features draws a warning that its source does not.
  const first = firstPlan(survey, { mayReadClasses: !task.paths.compilerargs.includes('--enable-preview') });
  logChangedJars(task, survey, first);
  if (total === 0 || (first.kind === 'partial' && first.batch.size === 0 && !first.runsProcessors))
    return publish(task, survey, first);

  return withStoreScratch(task.store, async (scratch) => {
    const { plan, compilation } = await compileInRounds(task, survey, first, scratch);
    if (!compilation.success) return failureOf(survey, compilation);
    return publish(task, survey, plan, { ...compilation, ...(await recheck(task, survey, plan, compilation)) });
  });
}
