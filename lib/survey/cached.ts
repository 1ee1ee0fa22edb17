import { extentOf, type FinishedBuild, type InputExtent } from '../model/cached-build.js';
import { differencesOf } from '../model/differences.js';
import { FactsTable } from '../model/facts.js';
import type { Inputs } from '../model/inputs.js';
import { filesOf, outputsOf } from '../model/state.js';
import type { Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { surveyInputs } from './inputs/inputs.js';

/** The survey, as if a build from the build cache had been the last one here. Planning then shows what it is worth. */
export async function surveyAgainst(task: Task, survey: Survey, { state, facts }: FinishedBuild): Promise<Survey> {
  const { classpath, jarClasses } = state.inputs;
  const earlier = { ...survey, inputs: { ...survey.inputs, classpath, jarClasses } };
  const inputs = await inputsWithin(task, earlier, extentOf(state), filesOf(outputsOf(state)));
  const outputs = new Map<string, never>();
  const differences = differencesOf(survey.sources, state.records, outputs);
  return {
    ...survey,
    inputs,
    outputs,
    history: { kind: 'changed', state, facts: new FactsTable(facts), ...differences },
  };
}

/** The inputs as a build with another reach, and with these further outputs, would see them. */
export function inputsWithin(
  task: Task,
  survey: Survey,
  reach: InputExtent,
  more: readonly string[] = [],
): Promise<Inputs> {
  const { files, others } = survey.ownership;
  const scope = { ...reach, outputs: new Set([...files, ...more]), otherTasks: others };
  return surveyInputs(task, survey, scope, survey.inputs, survey.disk.again());
}
