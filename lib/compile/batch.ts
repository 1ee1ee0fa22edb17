import path from 'node:path';
import { STOPPED_EARLY } from '../compilers/outcome.js';
import type { Compilation, StagedFile } from '../model/compilation.js';
import { simplePart } from '../model/names.js';
import {
  batchOf,
  idleProcessors,
  readsAllSources,
  reusesProcessing,
  runsProcessors,
  type Plan,
} from '../model/plan.js';
import { errorMessage, isFromProcessor, type Message } from '../model/result.js';
import { filesOf } from '../model/state.js';
import type { Task } from '../model/task.js';
import { checkFreeSpace } from '../system/reports.js';
import { readReport, type PluginReport } from '../worker/plugin.js';
import { writeSourceList } from '../worker/source-list.js';
import { attributeOutputs } from './attribute.js';
import { whyNotIdle, withIdleRecords } from './idle.js';
import { invoke, type Workspace } from './invoke.js';
import { processingOf, whyUntrackable } from './processing.js';
import { readRecords } from './records.js';
import { hasUnknownOutputs, offerPreviousRun } from './reuse.js';
import { describeSources, isOnCommandLine } from './source-list.js';
import { createStaging, type OutputView } from './staging.js';

/**
 * Compiles a plan's batch into a staging folder of its own. javac may read the other sources, but compiles none of
 * them.
 */
export async function compileBatch(workspace: Workspace, plan: Plan, view: OutputView): Promise<Compilation> {
  const { task, sources, copies } = workspace;
  const batch = batchOf(plan, sources);
  const previous = plan.kind === 'partial' ? plan.processing : undefined;
  const idle = runsProcessors(plan) ? undefined : previous;
  const staging = createStaging(workspace, plan, view);
  const { scratch, compilerargs: args } = staging.invocation;
  const sourceList = writeSourceList(scratch, describeSources(workspace, plan, view.previousOutputs), idle?.processors);
  const mayReuse = plan.kind === 'partial' && reusesProcessing(plan);
  const reusable = mayReuse ? offerPreviousRun(task, plan, view, sourceList) : undefined;
  // -implicit:class is the default, but without it javac warns that a neighbour's package-info was not processed.
  const compilerargs = previous && !readsAllSources(plan) ? ['-implicit:class', ...args] : args;
  const files = sources.filter((source) => isOnCommandLine(source, plan)).map(copies.pathOf);
  const { hadPlugin, ...run } = await invoke({ ...staging.invocation, compilerargs, sourceList, files }, copies);
  const outcome = { ...run, messages: [...run.messages.map(staging.withRealPaths), ...staging.deliverOtherFiles()] };
  const report = hadPlugin ? readReport(sourceList) : undefined;
  const isComplete = outcome.success && (!hadPlugin || report !== undefined);
  if (!isComplete && !outcome.messages.some(isErrorInSource)) checkFreeSpace(scratch);
  const stagedBatch = { ...workspace, staging, compiled: sources.filter((source) => batch.has(source.path)) };
  const { reports, ...reported } = readRecords(stagedBatch, report);
  const processing = report && processingOf(report);
  const result = {
    ...outcome,
    ...reported,
    batch,
    staged: [],
    processing: withIdleRecords(plan, processing),
    needsProcessors: report?.watched?.lacksIdleOutputs
      ? 'a file that one of them wrote cannot be reused'
      : whyNotIdle(plan, processing, reported),
  };
  if (!outcome.success) return result;
  if (hadPlugin && !report) {
    const error = errorMessage(`The compiler stopped before it had finished. ${STOPPED_EARLY}`);
    return { ...result, success: false, messages: [...outcome.messages, error] };
  }

  const reused = [...(reported.unchangedGenerated ?? [])].flatMap((file) => reusable?.get(file) ?? []);
  const staged = withoutNeighbours(await attributeOutputs(stagedBatch, reports), plan, reused);
  const messages = outcome.messages.filter((message) => !isAboutNeighbour(message, plan));
  const passed = { ...result, messages: [...messages, ...staging.restorePathsIn(staged)], staged };
  const untracked = whyUntracked(report, passed);
  const checked = runsProcessors(plan) ? withUnknownOutputsNoted(task, plan, passed) : passed;
  return { ...checked, staged: [...staged, ...reused], untracked };
}

/** Notes whether the processors wrote files that their records lack. An idle processor might have read those. */
function withUnknownOutputsNoted(task: Task, plan: Plan, compilation: Compilation): Compilation {
  const { processing, staged, records, needsProcessors } = compilation;
  if (!processing || !hasUnknownOutputs(task, staged, processing, records)) return compilation;
  const hasIdle = plan.kind === 'partial' && idleProcessors(plan).length > 0;
  return {
    ...compilation,
    processing: { ...processing, hasUnknownOutputs: true },
    needsProcessors: hasIdle ? 'one of them wrote a file that cannot be followed' : needsProcessors,
  };
}

/** Whether a message is an error at some line of a source, and not javac's complaint that it could not write a file. */
const isErrorInSource = ({ diagnostic }: Message): boolean =>
  diagnostic?.severity === 'error' && diagnostic.line !== undefined && !diagnostic.code?.includes('cant.write');

/**
 * Drops the neighbours' classes that javac may have written along the way. Of the staged files that have no source,
 * only the outputs of processors are wanted. The `reused` classes are those of neighbours too.
 */
function withoutNeighbours(
  staged: readonly StagedFile[],
  plan: Plan,
  reused: readonly StagedFile[],
): readonly StagedFile[] {
  if (plan.kind === 'full') return staged;
  if (!runsProcessors(plan)) return staged.filter(({ source }) => source !== undefined);
  const neighbourOutputs = new Set([
    ...[...plan.records].flatMap(([file, { outputs }]) => (plan.batch.has(file) ? [] : filesOf(outputs))),
    ...reused.map(({ to }) => to),
  ]);
  return staged.filter(({ source, to }) => source !== undefined || !neighbourOutputs.has(to));
}

/** Returns why the dependencies of this compilation cannot be tracked, or undefined if they can. */
function whyUntracked(report: PluginReport | undefined, { staged, records }: Compilation): string | undefined {
  if (!report) return 'this compiler reports no dependencies';
  const generatedClasses = [...records.values()].flatMap((record) => record.generated ?? []);
  const generated = new Set(generatedClasses.map((name) => `${simplePart(name)}.class`));
  const stray = staged.find(
    ({ source, to }) =>
      source === undefined && (!report.hasProcessors || (to.endsWith('.class') && !generated.has(path.basename(to)))),
  );
  return whyUntrackable(report) ?? (stray && `${stray.to} was written, which belongs to no source`);
}

/**
 * Whether a message is about a neighbour, whose warnings were already shown when it was compiled. A message from a
 * running processor does not count, as it may stem from an edit elsewhere.
 */
function isAboutNeighbour({ diagnostic }: Message, plan: Plan): boolean {
  const file = diagnostic?.file;
  if (plan.kind === 'full' || file === undefined || (runsProcessors(plan) && isFromProcessor(diagnostic))) return false;
  return plan.records.get(file)?.info !== undefined && !plan.batch.has(file);
}
