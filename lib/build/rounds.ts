import path from 'node:path';
import type { Outcome } from '../compilers/invocation.js';
import { unique } from '../system/paths.js';
import type { Inputs } from '../survey/inputs/recorder.js';
import { encodeFacts, factsOf, type SourceRecord } from '../model/state.js';
import { classChanges } from '../plan/changes.js';
import { duplicates, nextBatch, type Batch } from '../plan/spread.js';
import { linksConstants, supertypeSources } from '../plan/neighbours.js';
import { writeCopies } from '../compile/copies.js';
import type { Source } from '../model/source.js';
import type { SourceReport } from '../worker/plugin.js';
import type { Context } from '../model/task.js';
import { createJob } from '../compile/invoke.js';
import { compileRound, type Round } from '../compile/batch.js';
import { createStaging, type Staging } from '../compile/staging.js';

type Records = ReadonlyMap<string, SourceRecord>;

export interface Start {
  readonly sources: readonly Source[];
  readonly inputs: Inputs;
  readonly batch: Batch;
  readonly records: Records;
}

/** The last round of a build, which is the only one that counts. */
export interface Compilation extends Outcome {
  /** The listed sources that were compiled, each with the reason. */
  readonly compiled: ReadonlyMap<string, string>;
  /** For those, and for the sources that javac found by itself. */
  readonly reports: ReadonlyMap<string, SourceReport>;
  /** Of every source. Those of compiled sources have no outputs yet. */
  readonly records: Records;
  readonly staging: Staging;
  /** See State. */
  readonly opaque: string;
  readonly isComplete: boolean;
}

type Compile = (step: Pick<Round, 'batch' | 'records' | 'asSource'>) => Promise<Compilation>;

const MOST_ROUNDS = 6;
const OPAQUE = {
  '': '',
  processor: 'annotation processors may read any source',
  plugin: 'a compiler plugin or doclint may read any source',
  unknown: 'this compiler reports no dependencies',
};

/** Compiles the batch, adds the sources that this affects, and repeats until the batch stops growing. */
export async function compileInRounds(context: Context, start: Start, scratch: string): Promise<Compilation> {
  const compile = compiler(context, start, scratch);
  // A class file that uses preview features draws a warning that its source does not.
  const mayUseClasses = !context.settings.compilerargs.includes('--enable-preview');
  const partial =
    typeof start.batch === 'string' ? start.batch : await compileAffected(compile, start, start.batch, mayUseClasses);
  if (typeof partial !== 'string') return partial;
  context.log.info(`Compiling everything: ${partial}`);
  return compile({
    batch: new Map(start.sources.map((source) => [source.path, partial])),
    records: new Map(),
    asSource: undefined,
  });
}

/** Returns a string, the reason, when everything must be compiled instead. */
async function compileAffected(
  compile: Compile,
  start: Start,
  first: Round['batch'],
  mayUseClasses: boolean,
): Promise<Compilation | string> {
  const { records } = start;
  let batch = first;
  let asSource = mayUseClasses ? supertypeSources(batch.keys(), records) : undefined;
  for (let round = 1; round <= MOST_ROUNDS; round++) {
    const result = await compile({ batch, records, asSource });
    const replaced = [...result.records]
      .filter(([file]) => result.reports.has(file))
      .map(([file, after]) => ({ before: records.get(file), after }));
    // An error may stem from a class file that is out of date. One that stays when sources are read is real.
    if (asSource && (!result.success || replaced.some(({ before, after }) => linksConstants(before, after)))) {
      asSource = undefined;
      continue;
    }
    if (result.crashed) return 'javac crashed on a part of the sources';
    if (!result.success) return result;
    if (result.opaque) return result.opaque;

    const done = new Set(result.reports.keys());
    const changes = replaced.flatMap(({ before, after }) => classChanges(factsOf(before), factsOf(after)));
    const affected = nextBatch({ changes, replaced, records: result.records, done, library: start.inputs.library });
    const twins = duplicates(done, result.records);
    if (typeof affected === 'string') return affected;
    if (typeof twins === 'string') return twins;

    const next = new Map([...twins, ...affected, ...batch]);
    const needed = asSource && supertypeSources([...next.keys(), ...done], result.records);
    if (next.size === batch.size && [...(needed ?? [])].every((file) => done.has(file) || asSource?.has(file)))
      return result;
    [batch, asSource] = [next, needed];
  }
  return `a change was still spreading after ${MOST_ROUNDS} rounds`;
}

function compiler(context: Context, { sources, inputs }: Start, scratch: string): Compile {
  const copies = writeCopies(sources, path.join(scratch, 'copies'));
  const job = createJob(context, sources, copies, scratch);
  const declared = context.search.roots.map(({ folder }) => folder);
  const roots = unique([...declared, ...job.sourcepath]);
  const infos = new Map(sources.map((source) => [source.path, source.info]));
  let rounds = 0;

  return async (step) => {
    const staging = createStaging(job, declared, inputs, path.join(scratch, `round-${++rounds}`));
    const { report, ...outcome } = await compileRound({ ...step, job: staging.job, copies, sources, roots });
    const reports = new Map(Object.entries(report?.sources ?? {}));
    const records = new Map(step.records);
    for (const [file, { module, declares, facts }] of reports) {
      records.set(file, { info: infos.get(file) ?? null, module, declares, outputs: [], facts: encodeFacts(facts) });
    }
    const opaque = OPAQUE[report?.observer ?? 'unknown'];
    return { ...outcome, compiled: step.batch, reports, records, staging, opaque, isComplete: step.records.size === 0 };
  };
}
