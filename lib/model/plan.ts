import type { Processing, ProcessorRecord } from './processing.js';
import type { Source } from './source.js';
import type { SourceRecord, SourceRecords } from './state.js';

/** The sources for one run of the compiler, each with the reason to compile it. */
export type Batch = ReadonlyMap<string, string>;

/** What to compile, and why. */
export type Plan = FullPlan | PartialPlan;

/** A plan to compile every source, and to rely on nothing from the previous build. */
interface FullPlan {
  readonly kind: 'full';
  readonly reason: string;
}

/** A plan to compile a batch, which may be empty. The other sources are its neighbours: javac may read them, but compiles none. */
export interface PartialPlan {
  readonly kind: 'partial';
  readonly batch: Batch;
  /** The previous build's records, less those of deleted sources. */
  readonly records: SourceRecords;
  /** The processors and plugins that took part in the previous build. */
  readonly processing: Processing | undefined;
  readonly neighbours: NeighbourReading;
  /** The names of the processors that must run. From the rung 'all sources' on, the others run too. */
  readonly running: ReadonlySet<string>;
  /** The generated sources that must be compiled even if they come out the same. */
  readonly staleGenerated: ReadonlySet<string>;
  /** The errors of the last round that read class files, as their texts. */
  readonly earlierErrors?: ReadonlySet<string>;
  /** Why this round runs the processors, or gives them every source. It is logged. */
  readonly reason?: string;
  /** The number of this plan within its build, from 1. */
  readonly round: number;
}

/** How javac reads a batch's neighbours. Each way is a rung of the ladder in plan/ladder.ts, which describes them. */
export type NeighbourReading =
  | {
      readonly rung: 'class files' | 'processors';
      /** The neighbours whose class files will not do. With processors, they are the process-only sources. */
      readonly asSource: ReadonlySet<string>;
    }
  | {
      readonly rung: 'abridged sources';
      /** The neighbours that Lombok works on. */
      readonly forLombok: ReadonlySet<string>;
      /** The neighbours whose method bodies processors see. */
      readonly withBodies: ReadonlySet<string>;
    }
  | { readonly rung: 'sources' | 'all sources' };

/** The sources that a change affects, or else the finding that everything must be compiled. */
export type Affected = { readonly kind: 'partial'; readonly batch: Batch } | FullPlan;

export const fullPlan = (reason: string): FullPlan => ({ kind: 'full', reason });

/** Returns the plan for a first round, on the lowest rung. */
export function partialPlan(batch: Batch, records: SourceRecords, processing: Processing | undefined): PartialPlan {
  const neighbours: NeighbourReading = { rung: 'class files', asSource: new Set() };
  return {
    kind: 'partial',
    batch,
    records,
    processing,
    neighbours,
    running: new Set(),
    staleGenerated: new Set(),
    round: 1,
  };
}

/** Returns the sources that a plan compiles, each with the reason. */
export const batchOf = (plan: Plan, sources: readonly Source[]): Batch =>
  plan.kind === 'full' ? new Map(sources.map(({ path }) => [path, plan.reason])) : plan.batch;

/** Whether javac gets every source on its command line, and so meets their declarations in the order of a clean build. */
export const readsAllSources = (plan: Plan): boolean =>
  plan.kind === 'full' || plan.neighbours.rung === 'all sources' || plan.neighbours.rung === 'abridged sources';

/** Whether all output of processors is staged anew. Otherwise they are all idle, and their earlier output stays. */
export function runsProcessors(plan: Plan): boolean {
  if (plan.kind === 'full') return true;
  return plan.processing !== undefined && plan.neighbours.rung !== 'class files';
}

/** Whether processors run, and what still holds of their previous run is reused. */
export const reusesProcessing = ({ neighbours }: PartialPlan): boolean =>
  neighbours.rung === 'processors' || neighbours.rung === 'abridged sources';

/** Returns the processors of the previous build that do not run. */
export function idleProcessors(plan: PartialPlan): readonly ProcessorRecord[] {
  if (runsProcessors(plan) && !reusesProcessing(plan)) return [];
  return plan.processing?.processors.filter(({ name }) => !plan.running.has(name)) ?? [];
}

/** Returns what a neighbour does without while processors run. Only an abridged one does without anything. */
export function skipsOf({ neighbours }: PartialPlan, file: string): { skipsLombok?: boolean; skipsBodies?: boolean } {
  if (neighbours.rung !== 'abridged sources') return {};
  return { skipsLombok: !neighbours.forLombok.has(file), skipsBodies: !neighbours.withBodies.has(file) };
}

/** Whether the compiler must run for a plan. */
export const needsCompiler = (plan: Plan): boolean =>
  plan.kind === 'full' || plan.batch.size > 0 || runsProcessors(plan);

/** Whether a source is a neighbour of the batch. An implicit source is none, as javac finds and compiles it by itself. */
export const isNeighbour = (record: SourceRecord | undefined, file: string, batch: Batch): boolean =>
  Boolean(record?.info ?? record?.generated) && !batch.has(file);

/** Returns the neighbours that a plan singles out to be read as source. There are none on the rungs that read no class file. */
export const exceptionsOf = ({ neighbours }: PartialPlan): ReadonlySet<string> =>
  'asSource' in neighbours ? neighbours.asSource : new Set();

/** Whether javac reads this source's class files in its place. */
export function isReadAsClass(plan: PartialPlan, file: string, record = plan.records.get(file)): boolean {
  const { neighbours, batch } = plan;
  return 'asSource' in neighbours && isNeighbour(record, file, batch) && !neighbours.asSource.has(file);
}

/** Whether javac gets this neighbour on its command line only so that Lombok and other processors see it. */
export const isProcessOnly = ({ neighbours, processing }: PartialPlan, file: string): boolean =>
  processing !== undefined && 'asSource' in neighbours && neighbours.asSource.has(file);
