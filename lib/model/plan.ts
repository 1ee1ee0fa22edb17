import type { Processing } from './processing.js';
import type { Source } from './source.js';
import type { SourceRecord, SourceRecords } from './state.js';

/** The sources for one run of the compiler, each with the reason. */
export type Batch = ReadonlyMap<string, string>;

/** What to compile, and why. */
export type Plan = FullPlan | PartialPlan;

/** Compile every source, and rely on nothing from the last build. */
export interface FullPlan {
  readonly kind: 'full';
  readonly reason: string;
}

/** Compile a batch, which may be empty. The other sources are its neighbours: javac may read them, but compiles none. */
export interface PartialPlan {
  readonly kind: 'partial';
  readonly batch: Batch;
  /** The last build's records, less those of deleted sources. */
  readonly records: SourceRecords;
  /** javac reads some neighbours as class files. Otherwise it reads them all as source. */
  readonly readsClasses: boolean;
  /** With `readsClasses`, the neighbours that it reads as source all the same. */
  readonly readAsSource: ReadonlySet<string>;
  /** The neighbours that javac is given along with the batch, so that Lombok and other processors see them. */
  readonly given: ReadonlySet<string>;
  /** javac is given every source, and so meets their declarations in the order of a clean build. It reads no classes then. */
  readonly readsAll: boolean;
  /** Processors run, and all their output is made anew. Otherwise they are idle, and it stays. */
  readonly runsProcessors: boolean;
  /** Why they must run, or need every source, for the log. */
  readonly reason?: string;
  /** The last build's. */
  readonly processing: Processing | undefined;
  /** Counts the plans of one build, from 1. */
  readonly round: number;
}

/** Whether the plan's compilation has all the output of processors. */
export const runsProcessors = (plan: Plan): boolean => plan.kind === 'full' || plan.runsProcessors;

/** An implicit source is no neighbour: javac finds it by itself. */
export const isNeighbour = (record: SourceRecord | undefined, file: string, batch: Batch): boolean =>
  Boolean(record?.info ?? record?.generated) && !batch.has(file);

/** Whether javac reads this source's class files in its place. */
export const isReadAsClass = (plan: PartialPlan, file: string, record = plan.records.get(file)): boolean =>
  plan.readsClasses && isNeighbour(record, file, plan.batch) && !plan.readAsSource.has(file);

export const batchOf = (plan: Plan, sources: readonly Source[]): Batch =>
  plan.kind === 'full' ? new Map(sources.map(({ path }) => [path, plan.reason])) : plan.batch;

export const fullPlan = (reason: string): FullPlan => ({ kind: 'full', reason });

/** A first round, in which every neighbour is read as source and no processor runs. */
export function partialPlan(batch: Batch, records: SourceRecords, processing: Processing | undefined): PartialPlan {
  const none = new Set<string>();
  return {
    kind: 'partial',
    batch,
    records,
    readsClasses: false,
    readAsSource: none,
    given: none,
    readsAll: false,
    runsProcessors: false,
    processing,
    round: 1,
  };
}

/** The sources that must join a batch, or else the finding that everything must be compiled. */
export type Affected = { readonly kind: 'partial'; readonly batch: Batch } | FullPlan;
