import { extentOf, type FinishedBuild, type InputExtent } from '../model/cached-build.js';
import { differencesOf } from '../model/differences.js';
import { FactsTable } from '../model/facts.js';
import type { Inputs } from '../model/inputs.js';
import { filesOf, outputsOf } from '../model/state.js';
import type { History, Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { secondScope, surveyInputs } from './inputs/inputs.js';

/**
 * Returns the survey as if a build from the build cache had been the previous build here. Planning then shows how much
 * of that build can be reused.
 */
export async function surveyAgainstCachedBuild(task: Task, survey: Survey, build: FinishedBuild): Promise<Survey> {
  const { state, facts } = build;
  const { classpath, jarClasses } = state.inputs;
  const ownership = { ...survey.ownership, hidden: new Set([...survey.ownership.files, ...filesOf(outputsOf(state))]) };
  const withCachedJars = { ...survey, ownership, inputs: { ...survey.inputs, classpath, jarClasses } };
  const inputs = await inputsWithin(task, withCachedJars, extentOf(state));
  const outputs = new Map<string, never>();
  const differences = differencesOf(survey.sources, state.records, outputs);
  const history: History = { kind: 'changed', state, facts: new FactsTable(facts), ...differences };
  return { ...survey, inputs, outputs, ownership, history };
}

/** Returns the inputs as a build with another extent would see them. */
export const inputsWithin = (task: Task, survey: Survey, extent: InputExtent): Promise<Inputs> =>
  surveyInputs(task, secondScope(survey, extent), survey.inputs);
