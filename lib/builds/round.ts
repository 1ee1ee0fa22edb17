import path from 'node:path';
import type { Job, Outcome } from '../compilers/job.js';
import { STOPPED_EARLY } from '../compilers/outcome.js';
import { isInside, nameUnder } from '../files/paths.js';
import type { SourceRecord } from '../output/state.js';
import { errorMessage } from '../result.js';
import type { Copies } from '../sources/copies.js';
import { isJavaName } from '../sources/outline.js';
import type { Source } from '../sources/source.js';
import { readReport, writeFactsJob, type Report } from '../worker/job.js';
import { compileBatch } from './job.js';

export interface Round {
  readonly job: Omit<Job, 'files'>;
  readonly copies: Copies;
  readonly sources: readonly Source[];
  /** The folders in which javac looks for sources. */
  readonly roots: readonly string[];
  readonly records: ReadonlyMap<string, SourceRecord>;
}

/** Compiles a batch, with all other sources at hand to be read. Paths in the report are the user's. */
export async function compileRound(
  round: Round,
  batch: { has(file: string): boolean },
): Promise<Outcome & { report?: Report }> {
  const { job, copies, sources, roots, records } = round;
  const factsJob = writeFactsJob(
    job.scratch,
    sources.map((source) => {
      const inBatch = batch.has(source.path);
      const record = inBatch ? undefined : records.get(source.path);
      const classes = record?.declares ?? [];
      const aliases = aliasesOf(source, roots).filter((name) => !classes.includes(name));
      return { path: copies.pathOf(source), inBatch, module: record?.module ?? source.module ?? '', classes, aliases };
    }),
  );
  // javac must be given the descriptors to know that it compiles modules.
  const files = sources.filter((source) => batch.has(source.path) || path.basename(source.path) === 'module-info.java');
  const outcome = await compileBatch({ ...job, factsJob, files: files.map(copies.pathOf) }, copies);
  if (!outcome.success || !outcome.hadPlugin) return outcome;

  const report = readReport(factsJob);
  if (!report)
    return {
      success: false,
      messages: [...outcome.messages, errorMessage(`The compiler stopped before it had finished. ${STOPPED_EARLY}`)],
    };
  const entries = Object.entries(report.sources).map(([file, facts]) => [copies.originalOf(file), facts] as const);
  // What processors generated lies in the scratch folder, and is no source of ours.
  return {
    ...outcome,
    report: { ...report, sources: Object.fromEntries(entries.filter(([file]) => !isInside(file, job.scratch))) },
  };
}

function aliasesOf(source: Source, roots: readonly string[]): string[] {
  return roots
    .filter((root) => isInside(source.path, root))
    .map((root) =>
      nameUnder(source.path, root)
        .replace(/\.java$/, '')
        .split('/'),
    )
    .filter((parts) => parts.every(isJavaName))
    .map((parts) => parts.join('.'));
}
