import { needsCompiler } from '../model/plan.js';
import { NOTHING_DONE, type Summary } from '../model/summary.js';
import type { Task } from '../model/task.js';
import { cleanUpAfterKill } from '../publish/files.js';
import { publish } from '../publish/publish.js';
import { withStoreScratch } from '../state/store.js';
import { recheck } from '../survey/recheck.js';
import { surveyTask } from '../survey/survey.js';
import type { Lock } from '../system/lock.js';
import { startJvmEarly } from './lookahead.js';
import { logChangedJars } from './report.js';
import { compileInRounds, failureOf, planFor } from './rounds.js';
import type { CacheSession } from './cache-session.js';

/** Runs a build whose result equals a clean one: survey, plan, compile, publish. */
export async function buildByDependencies(task: Task, lock: Lock, cacheSession?: CacheSession): Promise<Summary> {
  cleanUpAfterKill(task.store);
  const firstSurvey = await surveyTask(task, () => startJvmEarly(task));
  const total = firstSurvey.sources.length;
  const problems = firstSurvey.sources.map(({ problem }) => problem).filter((problem) => problem !== undefined);
  if (problems.length > 0) return { ...NOTHING_DONE, total, failed: true, messages: problems };

  const firstPlan = planFor(task, firstSurvey);
  logChangedJars(task, firstSurvey, firstPlan);
  lock.confirm();
  if (total === 0 || !needsCompiler(firstPlan)) return publish(task, firstSurvey, firstPlan);

  return withStoreScratch(task.store, async (scratch) => {
    const lastRound = cacheSession
      ? cacheSession.restoreOrCompile(firstSurvey, firstPlan, scratch)
      : compileInRounds(task, firstSurvey, firstPlan, scratch);
    const { survey, plan, compilation, restored = [] } = await lastRound;
    if (compilation?.success === false) return failureOf(survey, compilation);
    const checked = compilation && { ...compilation, ...(await recheck(task, survey, plan, compilation)) };
    lock.confirm();
    return { ...publish(task, survey, plan, checked), restored };
  });
}
