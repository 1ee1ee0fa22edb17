import path from 'node:path';
import type { Compilation } from '../model/compilation.js';
import type { Facts } from '../model/facts.js';
import { simplePart } from '../model/names.js';
import type { Batch } from '../model/plan.js';
import type { SourceRecord } from '../model/state.js';
import type { PluginReport, SourceReport } from '../worker/plugin.js';
import type { Workspace } from './invoke.js';
import type { Staging } from './staging.js';

interface Learnt extends Pick<Compilation, 'records' | 'facts' | 'permitsOrders' | 'neighboursRead'> {
  /** Those of all but the generated sources; undefined when the compiler made no report. */
  readonly reports: ReadonlyMap<string, SourceReport> | undefined;
}

/** Sorts the plugin's report by the user's paths. A generated source goes by the path that it will have. */
export function readRecords(
  report: PluginReport | undefined,
  batch: Batch,
  workspace: Workspace,
  staging: Staging,
): Learnt {
  const { sources, copies } = workspace;
  const records = new Map<string, SourceRecord>();
  const facts = new Map<string, Facts>();
  const reports = new Map<string, SourceReport>();
  const permitsOrders = new Map(
    Object.entries(report?.permitsOrders ?? {}).map(([file, order]) => [copies.originalOf(file), order]),
  );
  const infos = new Map(sources.filter((source) => batch.has(source.path)).map((source) => [source.path, source.info]));
  // Only javac reports, so a record starts out with nothing declared.
  for (const [file, info] of infos) records.set(file, { info, module: undefined, declares: [], outputs: [] });
  for (const [read, found] of Object.entries(report?.sources ?? {})) {
    const { module, declares, losses, isCompact } = found;
    const [original, destination] = [copies.originalOf(read), staging.destinationOf(read)];
    const file = destination ?? original;
    if (destination === undefined) reports.set(file, found);
    facts.set(file, found.facts);
    records.set(file, {
      info: infos.get(file),
      module,
      declares,
      outputs: [],
      generated: destination === undefined ? undefined : found.generated,
      losses,
      hasAuxiliary: declares.some((name) => path.basename(file) !== `${simplePart(name)}.java`) || undefined,
      isCompact,
      permitsOrder: permitsOrders.get(original),
    });
  }
  const neighboursRead = report && new Set(report.neighbours.map(copies.originalOf));
  return { records, facts, permitsOrders, neighboursRead, reports: report && reports };
}

export const classFileName = (name: string): string => `${simplePart(name)}.class`;
