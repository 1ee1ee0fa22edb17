import type { Compilation } from '../model/compilation.js';
import type { Inputs } from '../model/inputs.js';
import type { Plan } from '../model/plan.js';
import { ctimeOf, type Stamp } from '../model/stamp.js';
import { implicitSources } from '../model/state.js';
import type { Recheck, Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { wasEditedSince } from '../model/unchanged.js';
import { unique } from '../system/paths.js';
import { statOf } from '../system/stat.js';
import { jarViewOf, secondScope, surveyInputs } from './inputs/inputs.js';
import { extendJarClasses } from './inputs/jar-classes.js';

/**
 * Takes the second look at the inputs, after compiling, and reports what changed while the compiler ran. A compile also
 * changes which files are outputs, and how closely the other files must be watched.
 */
export async function recheck(task: Task, survey: Survey, plan: Plan, compilation: Compilation): Promise<Recheck> {
  const staged = new Set(compilation.staged.map(({ to }) => to));
  const implicitBefore = plan.kind === 'partial' ? implicitSources(plan.records) : [];
  const implicit = unique([...implicitBefore, ...implicitSources(compilation.records)]);
  const extent = { implicit, isUntracked: compilation.untracked !== undefined, processing: compilation.processing };
  const outputs = { has: (file: string) => survey.ownership.hidden.has(file) || staged.has(file) };
  // The jars are read before they are stamped again, so that a change in between is noticed.
  const jarView = await jarViewOf(task, survey.inputs);
  const jarClasses = extendJarClasses(plan.kind === 'full' ? {} : survey.inputs.jarClasses, compilation, jarView);
  const scope = { ...secondScope(survey, extent), outputs };
  const inputs = await surveyInputs(task, scope, { ...survey.inputs, jarClasses });
  // A source that javac did not read is in no way part of this build, and the next one sees if it has changed.
  const { batch, neighboursRead } = compilation;
  const changed = survey.sources.filter(
    ({ path, info }) =>
      (!neighboursRead || batch.has(path) || neighboursRead.has(path)) && wasEditedSince(info, statOf(path)),
  );
  const changedSources = new Set(changed.map(({ path }) => path));
  return { inputs, changedSources, changedInput: changedInput(inputs, survey) };
}

/** Returns the first input that was written or deleted since the survey, or undefined if there is none. */
function changedInput(now: Inputs, { inputs, startedAt }: Survey): string | undefined {
  const before: Record<string, Stamp<unknown>> = { ...inputs.contents, ...inputs.abis };
  const after: Record<string, Stamp<unknown>> = { ...now.contents, ...now.abis };
  const changed = Object.entries(after).find(([file, stamp]) => {
    const old = before[file];
    return old ? ctimeOf(old) !== ctimeOf(stamp) : ctimeOf(stamp) > startedAt;
  });
  return changed?.[0] ?? Object.keys(before).find((file) => !(file in after) && statOf(file) === undefined);
}
