import { createWorkspace, type Workspace } from '../compile/invoke.js';
import { PROCESSORS_UNWATCHED } from '../compile/processing.js';
import { compilePlan } from '../compile/threads.js';
import type { Compilation } from '../model/compilation.js';
import { readsAllSources, type Plan } from '../model/plan.js';
import { isError } from '../model/result.js';
import { NOTHING_DONE, type Summary } from '../model/summary.js';
import type { Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { firstPlan } from '../plan/first-plan.js';
import { nextPlan } from '../plan/next-plan.js';

/** The round that ends a build, with all that publishing needs. It has no compilation if the cache had every output. */
export interface LastRound {
  readonly survey: Survey;
  readonly plan: Plan;
  readonly compilation?: Compilation;
  /** The sources whose outputs come from the build cache. */
  readonly restored?: readonly string[];
}

/**
 * Returns the first plan for a survey. With preview features, neighbours may not be read as class files, because such a
 * class file draws a warning that its source does not.
 */
export const planFor = ({ paths }: Task, survey: Survey): Plan =>
  firstPlan(survey, { mayReadClasses: !paths.compilerargs.includes('--enable-preview') });

/**
 * Compiles and plans in turn until the batch stops growing. Only the last round counts. `insteadOf` is asked before each
 * round, and may end the build in another way.
 */
export async function compileInRounds(
  task: Task,
  survey: Survey,
  first: Plan,
  scratch: string,
  insteadOf?: (plan: Plan) => Promise<LastRound | undefined>,
): Promise<LastRound> {
  let workspace: Workspace | undefined;
  let plan = first;
  while (true) {
    const shortcut = await insteadOf?.(plan);
    if (shortcut) return shortcut;
    workspace ??= createWorkspace(task, survey, scratch);
    if (plan.kind === 'full') task.log.info(`Compiling everything: ${plan.reason}`);
    else if (plan.reason !== undefined)
      task.log.info(`${readsAllSources(plan) ? 'Processing every source' : 'Running the processors'}: ${plan.reason}`);
    const compilation = await compilePlan(workspace, plan, survey);
    const next = nextPlan(survey, plan, compilation);
    const wasUnwatched = survey.history.state?.untracked === PROCESSORS_UNWATCHED;
    if (!next && compilation.untracked === PROCESSORS_UNWATCHED && !wasUnwatched)
      task.log.warn('Annotation processors cannot be watched on this JDK, so any change compiles everything.');
    if (!next) return { survey, plan, compilation };
    plan = next;
  }
}

/** Returns the summary of a failed compile. An error in an absent source is a surprise, so it comes with advice. */
export function failureOf({ sources, absent }: Survey, { batch, messages }: Compilation): Summary {
  const file = messages.filter(isError).find(({ diagnostic }) => absent.has(diagnostic?.file ?? ''))?.diagnostic?.file;
  const text = `${file} is not in this task's stream, but was compiled into its "destdir" before. To drop it, list it in "excludes", or empty "destdir". If it is another task's, give each task its own "taskname".`;
  return {
    ...NOTHING_DONE,
    total: sources.length,
    failed: true,
    compiled: batch,
    messages: file === undefined ? messages : [...messages, { text }],
  };
}
