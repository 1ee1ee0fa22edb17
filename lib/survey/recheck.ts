import type { Compilation } from '../model/compilation.js';
import type { Inputs } from '../model/inputs.js';
import type { Plan } from '../model/plan.js';
import { ctimeOf, type Stamp } from '../model/stamp.js';
import { implicitSources } from '../model/state.js';
import type { Recheck, Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { unique } from '../system/paths.js';
import { matches } from '../system/stamp.js';
import { statOf } from '../system/stat.js';
import { surveyInputs } from './inputs/inputs.js';

/** Looks at the inputs again: compiling changes which files are ours, and how closely the others must be watched. */
export async function recheck(task: Task, survey: Survey, plan: Plan, compilation: Compilation): Promise<Recheck> {
  const scope = {
    outputs: new Set([...survey.ownership.files, ...compilation.staged.map(({ to }) => to)]),
    otherTasks: survey.ownership.others,
    implicit: unique([
      ...(plan.kind === 'partial' ? implicitSources(plan.records) : []),
      ...implicitSources(compilation.records),
    ]),
    isUntracked: compilation.untracked !== undefined,
    processing: compilation.processing,
  };
  const inputs = await surveyInputs(task, survey, scope, survey.inputs);
  const changed = survey.sources.filter(({ path, info }) => info.stamp && !matches(info.stamp, statOf(path)));
  return {
    inputs,
    changedSources: new Set(changed.map(({ path }) => path)),
    changedInput: changedInput(inputs, survey),
  };
}

function changedInput(now: Inputs, { inputs, startedAt }: Survey): string | undefined {
  const before: Record<string, Stamp<unknown>> = { ...inputs.contents, ...inputs.abis };
  const after: Record<string, Stamp<unknown>> = { ...now.contents, ...now.abis };
  const changed = Object.entries(after).find(([file, stamp]) => {
    const old = before[file];
    return old ? ctimeOf(old) !== ctimeOf(stamp) : ctimeOf(stamp) > startedAt;
  });
  return changed?.[0] ?? Object.keys(before).find((file) => !(file in after) && statOf(file) === undefined);
}
