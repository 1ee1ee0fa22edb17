import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { StepRequest } from '../model/build-tool.js';
import type { StepRun } from '../model/steps.js';
import type { Setup } from '../model/task.js';
import { BuildError } from '../system/errors.js';
import { runExtension } from './ask.js';

/** An error quotes at most this many lines of what a failed step printed. */
const MAX_LINES = 40;
/** Matches the line with which Maven begins the output of an execution. */
const EXECUTION_HEADING = /^\[INFO\] --- /;
/** Matches the lines with which Maven ends any build, and which say nothing of the cause. */
const CLOSING_LINE =
  /^\[INFO\] (-{10}|BUILD |Total time|Finished at)|^\[\w+\] *(To see|Re-run|For more|\[Help|After correcting|$)|^\s+at |^\s*$/;

/** Has Maven run some executions of one project. java/StepRunner.java is the other end. */
export async function runSteps(setup: Setup, top: string, request: StepRequest): Promise<StepRun[]> {
  const { sourceSet, steps, folders, env } = request;
  const { buildFile, folder } = sourceSet.subproject;
  const last = Math.max(...steps.map(({ position }) => position));
  const goals = [...sourceSet.settingSteps.filter(({ position }) => position < last), ...steps]
    .sort((a, b) => a.position - b.position)
    .map(({ id }) => `goal ${id}`);
  const lines = ['run', buildFile, sourceSet.scope, ...goals, ...folders.map((watched) => `folder ${watched}`)];
  const { value: runs, failure, output } = await runExtension<StepRun[]>(setup, top, { lines, env });
  setup.log.debug(output);
  const unfinished = steps.filter(({ id }) => !runs?.some((run) => run.id === id));
  if (runs === undefined || unfinished.length > 0) {
    const names = [...new Set(unfinished.map(({ name }) => name))].join(' and ');
    const reason = lastWords(output) ?? failure ?? `It is not among the modules that Maven reads with ${top}.`;
    throw new BuildError(`Maven could not run ${names} for ${buildFile}:\n${reason}`);
  }
  return runs.map((run) => ({
    ...run,
    roots: run.roots.map((root) => path.resolve(folder, root)),
    resources: run.resources.map((resource) => ({ ...resource, folder: path.resolve(folder, resource.folder) })),
  }));
}

/** Returns what the last execution printed, with Maven's own error. Undefined if no execution began. */
function lastWords(output: string): string | undefined {
  const lines = stripVTControlCharacters(output).split(/\r?\n/);
  const start = lines.findLastIndex((line) => EXECUTION_HEADING.test(line));
  if (start < 0) return undefined;
  const own = lines.slice(start + 1).filter((line) => !CLOSING_LINE.test(line));
  return own.slice(-MAX_LINES).join('\n');
}
