import { STOPPED_EARLY } from '../compilers/outcome.js';
import type { Compilation, Outcome } from '../model/compilation.js';
import type { Facts } from '../model/facts.js';
import type { Batch, Plan } from '../model/plan.js';
import { errorMessage, type Message } from '../model/result.js';
import { isModuleDescriptor } from '../model/source.js';
import type { SourceRecord } from '../model/state.js';
import { isInside } from '../system/paths.js';
import { readReport, writeSourceList, type Report, type SourceReport } from '../worker/plugin.js';
import { attributeOutputs } from './attribute.js';
import { invoke, type Workspace } from './invoke.js';
import { describeSources } from './source-list.js';
import { createStaging, type OutputView, type Staging } from './staging.js';

const UNTRACKED = {
  processor: 'annotation processors may read any source',
  plugin: 'a compiler plugin or doclint may read any source',
};

/** Compiles a plan's batch into a staging folder of its own, with all other sources at hand to be read. */
export async function compileBatch(workspace: Workspace, plan: Plan, view: OutputView): Promise<Compilation> {
  const { sources, copies, invocation } = workspace;
  const batch = plan.kind === 'full' ? new Map(sources.map(({ path }) => [path, plan.reason])) : plan.batch;
  const readsAll = plan.kind === 'partial' && plan.readsAll;
  const staging = createStaging(workspace, plan, view);
  const sourceList = writeSourceList(invocation.scratch, describeSources(workspace, plan));
  // javac must be given the descriptors to know that it compiles modules.
  const files = sources
    .filter((source) => readsAll || batch.has(source.path) || isModuleDescriptor(source))
    .map(copies.pathOf);
  const { hadPlugin, ...outcome } = await invoke({ ...staging.invocation, sourceList, files }, copies);
  if (!outcome.success) return failure(outcome, batch);
  const report = hadPlugin ? readReport(sourceList) : undefined;
  if (hadPlugin && !report) {
    const error = errorMessage(`The compiler stopped before it had finished. ${STOPPED_EARLY}`);
    return failure({ success: false, messages: [...outcome.messages, error] }, batch);
  }

  const reports = reportsBySource(report, workspace);
  const permitsOrders = new Map(
    Object.entries(report?.permitsOrders ?? {}).map(([file, order]) => [copies.originalOf(file), order]),
  );
  const staged = await attributeOutputs(workspace, batch, staging, reports);
  // In a partial compile, a file of no source is a neighbour's class that javac wrote along the way.
  const wanted = plan.kind === 'full' ? staged : staged.filter(({ source }) => source !== undefined);
  return {
    success: true,
    messages: outcome.messages.filter((message) => !isAboutNeighbour(message, plan)),
    batch,
    ...recordsOf(reports, permitsOrders, batch, workspace),
    permitsOrders,
    staged: wanted,
    untracked: whyUntracked(report, wanted),
    requested: report?.requested && resourcesAmong(report.requested, staging, wanted),
  };
}

const failure = (outcome: Outcome, batch: Batch): Compilation => ({
  ...outcome,
  batch,
  records: new Map(),
  facts: new Map(),
  permitsOrders: new Map(),
  staged: [],
});

/** By the user's paths. What processors generated lies in the scratch folder, and is no source of ours. */
function reportsBySource(report: Report | undefined, { copies, invocation }: Workspace): Map<string, SourceReport> {
  const entries = Object.entries(report?.sources ?? {}).map(
    ([file, found]) => [copies.originalOf(file), found] as const,
  );
  return new Map(entries.filter(([file]) => !isInside(file, invocation.scratch)));
}

function recordsOf(
  reports: ReadonlyMap<string, SourceReport>,
  permitsOrders: Compilation['permitsOrders'],
  batch: Batch,
  { sources }: Workspace,
): Pick<Compilation, 'records' | 'facts'> {
  const records = new Map<string, SourceRecord>();
  const facts = new Map<string, Facts>();
  const infos = new Map(sources.filter(({ path }) => batch.has(path)).map(({ path, info }) => [path, info]));
  // Only javac reports, so a record starts out with nothing declared.
  for (const [file, info] of infos) records.set(file, { info, module: undefined, declares: [], outputs: [] });
  for (const [file, { module, declares, needsSource, isCompact, facts: found }] of reports) {
    records.set(file, {
      info: infos.get(file),
      module,
      declares,
      outputs: [],
      needsSource,
      isCompact,
      permitsOrder: permitsOrders.get(file),
    });
    if (found) facts.set(file, found);
  }
  return { records, facts };
}

/** The Filer is asked for the files that processors create, too. Those are no inputs. */
function resourcesAmong(requested: readonly string[], staging: Staging, staged: Compilation['staged']): string[] {
  const created = new Set(staged.map(({ from }) => from));
  return requested
    .filter((file) => !created.has(file) && !/\.(class|java)$/.test(file))
    .flatMap((file) => staging.destinationOf(file) ?? []);
}

function whyUntracked(report: Report | undefined, staged: Compilation['staged']): string | undefined {
  if (!report) return 'this compiler reports no dependencies';
  if (report.observer) return UNTRACKED[report.observer];
  return staged.some(({ source }) => source === undefined)
    ? 'the compiler wrote files that belong to no source'
    : undefined;
}

/** A neighbour's warnings were shown when it was compiled. */
function isAboutNeighbour({ diagnostic }: Message, plan: Plan): boolean {
  const file = diagnostic?.file;
  return (
    plan.kind === 'partial' && file !== undefined && plan.records.get(file)?.info !== undefined && !plan.batch.has(file)
  );
}
