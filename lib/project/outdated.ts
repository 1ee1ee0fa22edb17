import { mtimeOf } from '../model/stamp.js';
import type { Step } from '../model/steps.js';
import { exists, statOf } from '../system/stat.js';
import { filesAt } from '../system/walk.js';
import { noteStepInputs } from './footprint.js';
import { shorten, type Preparation } from './preparation.js';
import type { SeenStep } from './prepared.js';
import { firstDifference, stampInputs } from './step-inputs.js';

/**
 * Warns of the steps of one kind whose output is missing or out of date: of generators, which are not run without `prepare`,
 * or of other languages' compilers, which never are.
 */
export async function warnOfDueSteps(kind: 'generator' | 'compiler', preparation: Preparation): Promise<void> {
  const { sourceSet, project, tool, log } = preparation;
  const due: Step[] = [];
  const lines: string[] = [];
  for (const step of sourceSet.steps.filter((each) => each.kind === kind && each.outputs.length > 0)) {
    const reason = await whyOutdated(step, preparation);
    if (reason === undefined) continue;
    due.push(step);
    lines.push(shorten(`${step.name} is due in ${sourceSet.subproject.buildFile}: ${reason}.`, preparation));
  }
  if (due.length === 0) return;
  if (kind === 'generator') lines.push('With "prepare": true, it is run whenever it is due.');
  log.warn(`${lines.join('\n')}\nRun this first: ${tool.commandToRun(due, sourceSet, project)}`);
}

/** The user runs the step, so only its output tells when that was. Its inputs are noted then, to compare with later. */
async function whyOutdated(step: Step, { store, footprint }: Preparation): Promise<string | undefined> {
  const { seen, steps } = store.read();
  const inputs = stampInputs(step, (seen[step.id] ?? steps[step.id])?.inputs);
  noteStepInputs(step, inputs, footprint);
  const [firstInput] = Object.keys(inputs);
  const times = step.outputs.flatMap((output) => filesAt(output)).map((file) => statOf(file)?.mtimeMs ?? 0);
  // A compiler that has never run stops the build, with an error of its own.
  if (step.kind === 'compiler' && (times.length === 0 || firstInput === undefined)) return undefined;
  if (step.isScripted && step.inputs.length === 0 && !step.outputs.some(exists)) return 'it has not run';
  if (times.length === 0) return firstInput === undefined ? undefined : `it has not run for ${firstInput}`;
  const outputTime = times.reduce((newest, time) => Math.max(newest, time));
  const last = seen[step.id];
  if (last?.outputTime === outputTime)
    return last.stepSettings === step.settings ? firstDifference(last.inputs, inputs) : 'its settings changed';

  const [newer] = Object.entries(inputs).find(([, stamp]) => mtimeOf(stamp) > outputTime) ?? [];
  if (newer !== undefined) return `${newer} is newer than its output`;
  const current: SeenStep = { stepSettings: step.settings, inputs, outputTime };
  await store.locked(() => store.update((prepared) => ({ seen: { ...prepared.seen, [step.id]: current } })));
  return undefined;
}
