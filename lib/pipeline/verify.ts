import os from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { compileBatch } from '../compile/batch.js';
import { createWorkspace } from '../compile/invoke.js';
import type { OutputView } from '../compile/staging.js';
import { absoluteArguments } from '../compilers/raw-arguments.js';
import type { Compilation } from '../model/compilation.js';
import { counted } from '../model/log.js';
import { fullPlan } from '../model/plan.js';
import { isError } from '../model/result.js';
import type { Summary } from '../model/summary.js';
import { PUBLISHED, type TaskSources } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { wasEditedSince } from '../model/unchanged.js';
import { surveyTask } from '../survey/survey.js';
import { surveyTimestamps } from '../survey/timestamps.js';
import { BuildError } from '../system/errors.js';
import { hashFile } from '../system/hash.js';
import { byCodeUnit, unique } from '../system/paths.js';
import { withScratch } from '../system/scratch.js';
import { isFile, statOf } from '../system/stat.js';

/** Hashes by absolute path. */
type Tree = ReadonlyMap<string, string>;

/** Runs a build, and then checks it against a full compile. Throws if they differ. */
export async function verified(task: Task, build: () => Promise<Summary>): Promise<Summary> {
  const { sources } = surveyTimestamps(task);
  const summary = await build();
  const differences = await differencesFromClean(task, summary);
  if (differences.length === 0) return summary;
  const edited = sources.find(({ path, info }) => wasEditedSince(info, statOf(path)));
  if (edited) {
    task.log.warn(`This build could not be verified, as ${edited.path} changed meanwhile.`);
    return summary;
  }
  throw new BuildError(
    `"verify" found that this build differs from a clean one:\n${differences.join('\n')}\nEmpty "destdir" and build again. ${likelyCause(task, summary)}`,
  );
}

function likelyCause({ config }: Task, { restored }: Summary): string {
  if (config.incremental !== 'dependencies') return 'Only "incremental": "dependencies" follows what an edit affects.';
  return restored.length > 0
    ? 'Outputs came from the build cache, which may hold a wrong entry: empty that too.'
    : 'Unless a processor reads something that is not tracked, this is a fault of the plugin: please report the last edit.';
}

async function differencesFromClean(task: Task, summary: Summary): Promise<string[]> {
  const present = await surveyAfter(task, summary);
  if (present.sources.length === 0 || present.sources.some(({ problem }) => problem)) return [];
  const clean = await compileAll(task, present);
  if (clean.success === summary.failed) {
    const error = (clean.success ? summary : clean).messages.find(isError)?.text;
    return [`It ${clean.success ? 'failed, but a clean build passes' : 'passed, but a clean build fails'}:\n${error}`];
  }
  if (!clean.success) return [];

  const files = unique([...clean.tree.keys(), ...present.ownership.hidden]).sort(byCodeUnit);
  const actual = (file: string): string | undefined => (isFile(file) ? hashFile(file) : undefined);
  let differing = files.filter((file) => actual(file) !== clean.tree.get(file));
  if (differing.length > 0) {
    // MapStruct's dates count in seconds, so two compiles within one second would agree.
    await sleep(1000);
    const { tree } = await compileAll(task, present);
    const unsteady = differing.filter(
      (file) => isFile(file) && tree.has(file) && tree.get(file) !== clean.tree.get(file),
    );
    for (const file of unsteady) task.log.warn(`${file} is not verified, as it differs between two clean builds.`);
    differing = differing.filter((file) => !unsteady.includes(file));
  }
  if (differing.length === 0) task.log.info(`Verified ${counted(clean.tree.size, 'output')} against a clean build`);
  return differing.map(
    (file) => `${file} ${!isFile(file) ? 'is missing' : clean.tree.has(file) ? 'has other bytes' : 'is left over'}`,
  );
}

/** Without a ledger, the task's files are those that bear its sources' names. */
async function surveyAfter(task: Task, summary: Summary): Promise<TaskSources & OutputView> {
  if (task.config.incremental === 'dependencies') return surveyTask(task);
  const ownership = { hidden: new Set(summary.allOutputs()), originals: new Map() };
  return { ...surveyTimestamps(task), inputs: { abis: {}, contents: {} }, ownership, previousOutputs: PUBLISHED };
}

function compileAll(task: Task, present: TaskSources & OutputView): Promise<Compilation & { tree: Tree }> {
  // Staging must see every path, which under timestamps a forked compiler gets as the user wrote it.
  const { config, paths } = task;
  const compilerargs =
    config.incremental === 'dependencies' ? paths.compilerargs : absoluteArguments(paths.compilerargs, config);
  return withScratch(config.tempdir ?? os.tmpdir(), async (scratch) => {
    const workspace = createWorkspace({ ...task, paths: { ...paths, compilerargs } }, present, scratch);
    const compilation = await compileBatch(workspace, fullPlan('"verify" is on'), present);
    return { ...compilation, tree: new Map(compilation.staged.map(({ from, to }) => [to, hashFile(from)])) };
  });
}
