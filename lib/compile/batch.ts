import path from 'node:path';
import type { Job, Outcome } from '../compilers/invocation.js';
import { STOPPED_EARLY } from '../compilers/outcome.js';
import { isInside, nameUnder } from '../system/paths.js';
import { filesOf, type SourceRecord } from '../model/state.js';
import { isAuxiliary } from '../plan/neighbours.js';
import { errorMessage, type Message } from '../model/result.js';
import type { Copies } from './copies.js';
import type { Source } from '../model/source.js';
import { readReport, writeFactsJob, type JobSource, type Report } from '../worker/plugin.js';
import { compileBatch } from './invoke.js';

/** One run of the compiler. */
export interface Round {
  readonly job: Omit<Job, 'files'>;
  readonly copies: Copies;
  readonly sources: readonly Source[];
  /** The folders in which javac looks for sources. */
  readonly roots: readonly string[];
  readonly records: ReadonlyMap<string, SourceRecord>;
  readonly batch: ReadonlyMap<string, string>;
  /** The neighbours that must be read as source; undefined for all. */
  readonly asSource: ReadonlySet<string> | undefined;
}

/** Compiles a batch, with all other sources at hand to be read. Paths in the report are the user's. */
export async function compileRound(round: Round): Promise<Outcome & { report?: Report }> {
  const { job, copies, sources, batch } = round;
  const factsJob = writeFactsJob(
    job.scratch,
    sources.map((source) => describe(source, round)),
  );
  // javac must be given the descriptors to know that it compiles modules.
  const files = sources.filter(
    (source) => batch.has(source.path) || source.path.endsWith(`${path.sep}module-info.java`),
  );
  const outcome = await compileBatch({ ...job, factsJob, files: files.map(copies.pathOf) }, copies);
  if (!outcome.success || !outcome.hadPlugin) return outcome;

  const report = readReport(factsJob);
  if (!report) {
    const error = errorMessage(`The compiler stopped before it had finished. ${STOPPED_EARLY}`);
    return { success: false, messages: [...outcome.messages, error] };
  }
  // What processors generated lies in the scratch folder, and is no source of ours.
  const entries = Object.entries(report.sources)
    .map(([file, facts]) => [copies.originalOf(file), facts] as const)
    .filter(([file]) => !isInside(file, job.scratch));
  // A neighbour's warnings were shown when it was compiled.
  const isWanted = ({ diagnostic }: Message): boolean =>
    !round.records.get(diagnostic?.file ?? '')?.info || batch.has(diagnostic?.file ?? '');
  return {
    ...outcome,
    messages: outcome.messages.filter(isWanted),
    report: { ...report, sources: Object.fromEntries(entries) },
  };
}

function describe(source: Source, { batch, records, copies, roots, asSource }: Round): JobSource {
  const inBatch = batch.has(source.path);
  const record = inBatch ? undefined : records.get(source.path);
  const aliases = roots
    .filter((root) => isInside(source.path, root))
    .map((root) => nameUnder(source.path, root).slice(0, -'.java'.length))
    .filter((name) => !/[ .]/.test(name))
    .map((name) => name.replaceAll('/', '.'))
    .filter((name) => !record?.declares.includes(name));
  const common = {
    path: copies.pathOf(source),
    inBatch,
    module: record?.module ?? source.module,
    classes: record?.declares,
    aliases,
  };
  if (!record || !asSource || asSource.has(source.path) || isAuxiliary(path.basename(source.path), record))
    return common;

  const classes = filesOf(record.outputs).filter((file) => file.endsWith('.class'));
  const classFiles = classes.map((file) => path.basename(file, '.class'));
  return { ...common, classFolder: classes[0] && path.dirname(classes[0]), classFiles };
}
