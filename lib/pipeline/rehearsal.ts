import { createWorkspace } from '../compile/invoke.js';
import { compilePlan } from '../compile/threads.js';
import { FactsTable } from '../model/facts.js';
import type { Logger } from '../model/log.js';
import { partialPlan } from '../model/plan.js';
import type { Source } from '../model/source.js';
import { mtimeOf } from '../model/stamp.js';
import type { Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { nextPlan } from '../plan/next-plan.js';
import { readState } from '../state/state-files.js';
import { withStoreScratch } from '../state/store.js';
import { surveyTask } from '../survey/survey.js';
import { startJvmEarly } from './lookahead.js';

/** A rehearsal has nothing to say. */
export const SILENT_LOG: Logger = {
  debug: () => undefined,
  info: () => undefined,
  list: () => undefined,
  warn: () => undefined,
  error: () => undefined,
  messages: () => undefined,
  progress: () => () => undefined,
};

/**
 * Compiles the source that was edited last, as after a save, and throws the result away. That starts the JVM, lets its JIT
 * compiler optimise javac, and reads the facts. Processors other than Lombok stay idle. The caller holds the lock.
 */
export async function rehearse(task: Task): Promise<void> {
  const survey = await surveyTask(task);
  const { state } = survey.history;
  const source = editedLast(survey);
  const facts = state?.untracked === undefined ? readState(task.store)?.readFacts() : undefined;
  if (!state || !facts || !source) return startJvmEarly(task);

  const history = { kind: 'changed', state, facts: new FactsTable(facts), touched: [], deleted: [] } as const;
  const asAfterSave: Survey = { ...survey, history };
  const plan = partialPlan(new Map([[source.path, 'is rehearsed']]), state.records, state.processing);
  await withStoreScratch(task.store, async (scratch) => {
    const compilation = await compilePlan(createWorkspace(task, asAfterSave, scratch), plan, asAfterSave);
    // The plan is not needed. Making it warms the planner too.
    nextPlan(asAfterSave, plan, compilation);
  });
}

function editedLast({ sources }: Survey): Source | undefined {
  const timeOf = ({ info }: Source): number => (info.stamp ? mtimeOf(info.stamp) : 0);
  const classes = sources.filter(({ path, problem }) => !problem && !path.endsWith('-info.java'));
  return classes.reduce<Source | undefined>(
    (last, each) => (last && timeOf(last) >= timeOf(each) ? last : each),
    undefined,
  );
}
