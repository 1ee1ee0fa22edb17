import path from 'node:path';
import type { Compilation } from '../model/compilation.js';
import type { Facts } from '../model/facts.js';
import { simplePart } from '../model/names.js';
import type { SourceRecord } from '../model/state.js';
import type { PluginReport, SourceReport } from '../worker/plugin.js';
import type { StagedBatch } from './staging.js';

/** What javac reported about the sources, by the user's paths. */
interface ReportedSources extends Pick<
  Compilation,
  'records' | 'facts' | 'permitsOrders' | 'neighboursRead' | 'unchangedGenerated'
> {
  /** The reports on all sources but the generated ones. It is undefined when the compiler made no report. */
  readonly reports: ReadonlyMap<string, SourceReport> | undefined;
}

/**
 * Turns the plugin's report into records and facts. A copied source gets the path of its original, and a generated
 * source the path that it will be published at.
 */
export function readRecords(
  { compiled, copies, staging }: StagedBatch,
  report: PluginReport | undefined,
): ReportedSources {
  const records = new Map<string, SourceRecord>();
  const facts = new Map<string, Facts>();
  const reports = new Map<string, SourceReport>();
  const permitsOrders = new Map(
    Object.entries(report?.permitsOrders ?? {}).map(([file, order]) => [copies.originalOf(file), order]),
  );
  const infos = new Map(compiled.map((source) => [source.path, source.info]));
  // Compilers other than javac make no report, so every source of the batch first gets a record that declares nothing.
  for (const [file, info] of infos) records.set(file, { info, module: undefined, declares: [], outputs: [] });
  for (const [readPath, sourceReport] of Object.entries(report?.sources ?? {})) {
    const { module, declares, losses, rewritten, isCompact } = sourceReport;
    const original = copies.originalOf(readPath);
    // Only a generated source lies in the staging folder, and so has a destination.
    const destination = staging.destinationOf(readPath);
    const file = destination ?? original;
    if (destination === undefined) reports.set(file, sourceReport);
    facts.set(file, sourceReport.facts);
    records.set(file, {
      info: infos.get(file),
      module,
      declares,
      outputs: [],
      generated: destination === undefined ? undefined : sourceReport.generated,
      losses,
      rewritten,
      hasAuxiliary: declares.some((name) => path.basename(file) !== `${simplePart(name)}.java`) || undefined,
      isCompact,
      permitsOrder: permitsOrders.get(original),
    });
  }
  const neighboursRead = report && new Set(report.neighbours.map(copies.originalOf));
  const unchangedGenerated = new Set(report?.neighbours.flatMap((file) => staging.destinationOf(file) ?? []));
  return { records, facts, permitsOrders, neighboursRead, unchangedGenerated, reports: report && reports };
}
