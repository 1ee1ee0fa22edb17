import path from 'node:path';
import { STOPPED_EARLY } from '../compilers/outcome.js';
import type { Compilation, StagedFile } from '../model/compilation.js';
import { batchOf, readsAllSources, runsProcessors, type Plan } from '../model/plan.js';
import { errorMessage, isFromProcessor, type Message } from '../model/result.js';
import { filesOf, type SourceRecords } from '../model/state.js';
import { readReport, type PluginReport } from '../worker/plugin.js';
import { writeSourceList } from '../worker/source-list.js';
import { attributeOutputs } from './attribute.js';
import { invoke, type Workspace } from './invoke.js';
import { processingOf, whyNotIdle, whyUntrackable } from './processing.js';
import { classFileName, readRecords } from './records.js';
import { describeSources, isOnCommandLine } from './source-list.js';
import { createStaging, type OutputView } from './staging.js';

/** Compiles a plan's batch into a staging folder of its own, with all other sources at hand to be read. */
export async function compileBatch(workspace: Workspace, plan: Plan, view: OutputView): Promise<Compilation> {
  const { sources, copies } = workspace;
  const batch = batchOf(plan, sources);
  const known = plan.kind === 'partial' ? plan.processing : undefined;
  const idle = runsProcessors(plan) ? undefined : known;
  const staging = createStaging(workspace, plan, view);
  const { scratch, compilerargs } = staging.invocation;
  const sourceList = writeSourceList(scratch, describeSources(workspace, plan, view.previousOutputs), idle?.processors);
  const { hadPlugin, ...run } = await invoke(
    {
      ...staging.invocation,
      // This is the default. Unless it is spelt out, javac warns that a neighbour's package-info was not processed.
      compilerargs: known && !readsAllSources(plan) ? ['-implicit:class', ...compilerargs] : compilerargs,
      sourceList,
      files: sources.filter((source) => isOnCommandLine(source, plan)).map(copies.pathOf),
    },
    copies,
  );
  const outcome = { ...run, messages: run.messages.map(staging.withRealPaths) };
  const report = hadPlugin ? readReport(sourceList) : undefined;
  const { reports, ...learnt } = readRecords(report, batch, workspace, staging);
  const processing = report && processingOf(report);
  const result = {
    ...outcome,
    ...learnt,
    batch,
    staged: [],
    processing: idle && processing ? { ...idle, lombok: processing.lombok } : processing,
    needsProcessors: idle && whyNotIdle(idle, processing, learnt.records),
  };
  if (!outcome.success) return result;
  if (hadPlugin && !report) {
    const error = errorMessage(`The compiler stopped before it had finished. ${STOPPED_EARLY}`);
    return { ...result, success: false, messages: [...outcome.messages, error] };
  }

  const staged = withoutNeighbours(await attributeOutputs(workspace, batch, staging, reports), plan);
  const messages = outcome.messages.filter((message) => !isAboutNeighbour(message, plan));
  return { ...result, messages, staged, untracked: whyUntracked(report, staged, learnt.records) };
}

/** javac may write a neighbour's class along the way. Of the files that have no source, only processors' are wanted. */
function withoutNeighbours(staged: readonly StagedFile[], plan: Plan): readonly StagedFile[] {
  if (plan.kind === 'full') return staged;
  if (!runsProcessors(plan)) return staged.filter(({ source }) => source !== undefined);
  const theirs = new Set(
    [...plan.records].flatMap(([file, { outputs }]) => (plan.batch.has(file) ? [] : filesOf(outputs))),
  );
  return staged.filter(({ source, to }) => source !== undefined || !theirs.has(to));
}

function whyUntracked(
  report: PluginReport | undefined,
  staged: readonly StagedFile[],
  records: SourceRecords,
): string | undefined {
  if (!report) return 'this compiler reports no dependencies';
  const generated = new Set([...records.values()].flatMap((record) => record.generated ?? []).map(classFileName));
  const stray = staged.find(
    ({ source, to }) =>
      source === undefined && (!report.hasProcessors || (to.endsWith('.class') && !generated.has(path.basename(to)))),
  );
  return whyUntrackable(report) ?? (stray && `${stray.to} was written, which belongs to no source`);
}

/** A neighbour's warnings were shown when it was compiled. A processor's may stem from an edit elsewhere. */
function isAboutNeighbour({ diagnostic }: Message, plan: Plan): boolean {
  const file = diagnostic?.file;
  if (plan.kind === 'full' || file === undefined || (runsProcessors(plan) && isFromProcessor(diagnostic))) return false;
  return plan.records.get(file)?.info !== undefined && !plan.batch.has(file);
}
