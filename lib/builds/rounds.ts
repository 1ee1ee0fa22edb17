import path from 'node:path';
import { unique } from '../files/paths.js';
import type { Inputs } from '../inputs/snapshot.js';
import { encodeFacts, factsOf, type SourceRecord } from '../output/state.js';
import { classChanges } from '../plan/changes.js';
import { duplicates, nextBatch, type Batch } from '../plan/next-batch.js';
import type { Message } from '../result.js';
import { writeCopies } from '../sources/copies.js';
import type { Source } from '../sources/source.js';
import type { SourceReport } from '../worker/job.js';
import type { Context } from './context.js';
import { createJob } from './job.js';
import { compileRound, type Round } from './round.js';
import { createStaging, type Staging } from './staging.js';

/** All that the compiler did for one build. */
export interface Compilation {
  readonly success: boolean;
  readonly messages: readonly Message[];
  /** The listed sources that were compiled, each with the reason. */
  readonly compiled: ReadonlyMap<string, string>;
  /** For those, and for the sources that javac found by itself. */
  readonly reports: ReadonlyMap<string, SourceReport>;
  /** Of every source. Those of compiled sources have no outputs yet. */
  readonly records: ReadonlyMap<string, SourceRecord>;
  readonly staging: Staging;
  /** See State. */
  readonly opaque: string;
  readonly isComplete: boolean;
}

export interface Start {
  readonly sources: readonly Source[];
  readonly inputs: Inputs;
  readonly batch: Batch;
  readonly records: ReadonlyMap<string, SourceRecord>;
}

const MOST_ROUNDS = 5;
const OPAQUE = {
  '': '',
  processor: 'annotation processors may read any source',
  plugin: 'a compiler plugin or doclint may read any source',
  unknown: 'this compiler reports no dependencies',
};

/** Compiles the batch, then the sources that this affects, and so on until none is left. */
export async function compileInRounds(context: Context, start: Start, scratch: string): Promise<Compilation> {
  const { sources, inputs } = start;
  const copies = writeCopies(sources, path.join(scratch, 'copies'));
  const job = createJob(context, sources, copies, scratch);
  const roots = unique([...context.search.roots.map(({ folder }) => folder), ...job.sourcepath]);
  const attempt = (
    name: string,
    batch: ReadonlyMap<string, string>,
    records: Start['records'],
  ): Promise<Compilation | string> => {
    const staging = createStaging(
      job,
      context.search.roots.map(({ folder }) => folder),
      inputs,
      path.join(scratch, name),
    );
    return runRounds({ job: staging.job, copies, sources, roots, records }, batch, staging, inputs);
  };

  const partial = typeof start.batch === 'string' ? start.batch : await attempt('some', start.batch, start.records);
  if (typeof partial !== 'string') return partial;
  context.log.info(`Compiling everything: ${partial}`);
  return (await attempt('all', new Map(sources.map((source) => [source.path, partial])), new Map())) as Compilation;
}

/** Returns a string, the reason, when everything must be compiled instead. Never so when there are no records. */
async function runRounds(
  round: Round,
  first: ReadonlyMap<string, string>,
  staging: Staging,
  inputs: Inputs,
): Promise<Compilation | string> {
  const isComplete = round.records.size === 0;
  const [records, reports, compiled] = [
    new Map(round.records),
    new Map<string, SourceReport>(),
    new Map<string, string>(),
  ];
  const listed = new Map(round.sources.map((source) => [source.path, source]));
  const messages = new Map<string, Message>();
  let batch = first;
  for (let number = 1; ; number++) {
    for (const [file, reason] of batch) compiled.set(file, compiled.get(file) ?? reason);
    const { success, report, ...outcome } = await compileRound({ ...round, records }, batch);
    const isNeighbours = ({ diagnostic }: Message): boolean =>
      listed.has(diagnostic?.file ?? '') && !batch.has(diagnostic?.file ?? '');
    // A neighbour's warnings were shown when it was compiled, and those about options repeat in each round.
    outcome.messages.forEach((message, index) => {
      if (!success || !isNeighbours(message))
        messages.set(message.diagnostic ? message.text : `${number} ${index}`, message);
    });
    const opaque = OPAQUE[report?.observer ?? 'unknown'];
    const result = {
      success,
      messages: [...messages.values()],
      compiled,
      reports,
      records,
      staging,
      opaque,
      isComplete,
    };
    if (outcome.crashed && !isComplete) return 'javac crashed on a part of the sources';
    if (!success) return result;
    if (opaque && !isComplete) return opaque;

    const replaced = Object.entries(report?.sources ?? {}).map(([file, found]) => {
      const [before, after] = [records.get(file), recordOf(listed.get(file), found)];
      records.set(file, after);
      reports.set(file, found);
      return { before, after, changes: isComplete ? [] : classChanges(factsOf(before), found.facts) };
    });
    if (isComplete) return result;
    const changes = replaced.flatMap((entry) => entry.changes);
    const affected = nextBatch({ changes, replaced, records, done: new Set(reports.keys()), library: inputs.library });
    const twins = duplicates(new Set(Object.keys(report?.sources ?? {})), records);
    if (typeof affected === 'string') return affected;
    if (typeof twins === 'string') return twins;
    batch = new Map([...affected, ...twins]);
    if (batch.size === 0) return result;
    if (number === MOST_ROUNDS) return `a change was still spreading after ${MOST_ROUNDS} rounds`;
  }
}

function recordOf(source: Source | undefined, { module, declares, facts }: SourceReport): SourceRecord {
  return { info: source?.info ?? null, module, declares, outputs: {}, facts: encodeFacts(facts) };
}
