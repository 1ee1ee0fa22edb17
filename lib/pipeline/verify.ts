import os from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { compileBatch } from '../compile/batch.js';
import { createWorkspace } from '../compile/invoke.js';
import type { OutputView } from '../compile/staging.js';
import { absoluteArguments } from '../compilers/raw-arguments.js';
import type { Compilation } from '../model/compilation.js';
import { noInputs } from '../model/inputs.js';
import { counted } from '../model/log.js';
import { fullPlan } from '../model/plan.js';
import { isError } from '../model/result.js';
import type { Summary } from '../model/summary.js';
import { PUBLISHED, type TaskSources } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { wasEditedSince } from '../model/unchanged.js';
import { readFinishedBuild, writeState } from '../state/state-files.js';
import { collectSources } from '../survey/sources/collect.js';
import { createSelection } from '../survey/sources/selection.js';
import { surveyTask } from '../survey/survey.js';
import { surveyTimestamps } from '../survey/timestamps.js';
import { BuildError } from '../system/errors.js';
import { hashFile } from '../system/hash.js';
import type { Lock } from '../system/lock.js';
import { byCodeUnit, unique } from '../system/paths.js';
import { withScratch } from '../system/scratch.js';
import { isFile, statOf } from '../system/stat.js';

/** The hash of each output, by its absolute path. */
type OutputHashes = ReadonlyMap<string, string>;

/** Runs a build, and then checks it against a full compile. Throws if they differ. */
export async function verified(task: Task, lock: Lock, build: () => Promise<Summary>): Promise<Summary> {
  const sources = collectSources(task, createSelection(task.config));
  const summary = await build();
  const differences = await differencesFromClean(task, summary);
  if (differences.length === 0) return summary;
  lock.confirm();
  distrustState(task);
  const edited = sources.find(({ path, info }) => wasEditedSince(info, statOf(path)));
  if (edited) {
    task.log.warn(`This build could not be verified, as ${edited.path} changed meanwhile.`);
    return summary;
  }
  throw new BuildError(
    `"verify" found that this build differs from a clean one:\n${differences.join('\n')}\nEmpty "destdir" and build again. ${likelyCause(task, summary)}`,
  );
}

/** Has the next build compile everything. That also keeps this one out of the build cache, now and later. */
function distrustState({ config, store }: Task): void {
  if (config.incremental !== 'dependencies') return;
  const finished = readFinishedBuild(store);
  if (finished) writeState(store, { ...finished.state, distrusted: '"verify" found a difference' }, finished.facts);
}

function likelyCause({ config }: Task, { restored }: Summary): string {
  if (config.incremental !== 'dependencies') return 'Only "incremental": "dependencies" follows what an edit affects.';
  return restored.length > 0
    ? 'Outputs came from the build cache, which may hold a wrong entry: empty that too.'
    : 'Unless a processor reads something that is not tracked, this is a fault of the plugin: please report the last edit.';
}

/** Compiles everything again, and returns a line for each way in which the build differs from that. */
async function differencesFromClean(task: Task, summary: Summary): Promise<string[]> {
  const survey = await surveyAfter(task, summary);
  if (survey.sources.length === 0 || survey.sources.some(({ problem }) => problem)) return [];
  const clean = await compileAll(task, survey);
  if (clean.success === summary.failed) {
    const error = (clean.success ? summary : clean).messages.find(isError)?.text;
    return [`It ${clean.success ? 'failed, but a clean build passes' : 'passed, but a clean build fails'}:\n${error}`];
  }
  if (!clean.success) return [];

  const files = unique([...clean.hashes.keys(), ...survey.ownership.hidden]).sort(byCodeUnit);
  const actual = (file: string): string | undefined => (isFile(file) ? hashFile(file) : undefined);
  let differing = files.filter((file) => actual(file) !== clean.hashes.get(file));
  if (differing.length > 0) {
    // A second clean compile shows which outputs vary by themselves. It waits a second, because MapStruct writes dates
    // in seconds, and two compiles within one second would agree.
    await sleep(1000);
    const { hashes } = await compileAll(task, survey);
    const unreproducible = differing.filter(
      (file) => isFile(file) && hashes.has(file) && hashes.get(file) !== clean.hashes.get(file),
    );
    for (const file of unreproducible)
      task.log.warn(`${file} is not verified, as it differs between two clean builds.`);
    differing = differing.filter((file) => !unreproducible.includes(file));
  }
  if (differing.length === 0) task.log.info(`Verified ${counted(clean.hashes.size, 'output')} against a clean build`);
  return differing.map((file) => {
    if (!isFile(file)) return `${file} is missing`;
    return `${file} ${clean.hashes.has(file) ? 'has other bytes' : 'is left over'}`;
  });
}

/**
 * Surveys the task again after its build. A build by timestamps has no ledger, so its outputs are taken to be the files
 * that are named after its sources.
 */
async function surveyAfter(task: Task, summary: Summary): Promise<TaskSources & OutputView> {
  if (task.config.incremental === 'dependencies') return surveyTask(task);
  const ownership = { hidden: new Set(summary.allOutputs()), originals: new Map() };
  return { ...surveyTimestamps(task), inputs: noInputs(), ownership, previousOutputs: PUBLISHED };
}

/** Compiles every source into a temporary folder, and hashes the outputs. */
function compileAll(task: Task, survey: TaskSources & OutputView): Promise<Compilation & { hashes: OutputHashes }> {
  // Staging must see every path, which under timestamps a forked compiler gets as the user wrote it.
  const { config, paths } = task;
  const compilerargs =
    config.incremental === 'dependencies' ? paths.compilerargs : absoluteArguments(paths.compilerargs, config);
  return withScratch(config.tempdir ?? os.tmpdir(), async (scratch) => {
    const workspace = createWorkspace({ ...task, paths: { ...paths, compilerargs } }, survey, scratch);
    const compilation = await compileBatch(workspace, fullPlan('"verify" is on'), survey);
    return { ...compilation, hashes: new Map(compilation.staged.map(({ from, to }) => [to, hashFile(from)])) };
  });
}
