import type { SourceRecords } from './state.js';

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
  /** The neighbours that javac reads as class files. It reads the others as source. */
  readonly readAsClasses: ReadonlySet<string>;
  /** javac is given every source, and so meets their declarations in the order of a clean build. It reads no classes then. */
  readonly readsAll: boolean;
  /** Counts the plans of one build, from 1. */
  readonly round: number;
}

export const fullPlan = (reason: string): FullPlan => ({ kind: 'full', reason });

/** The sources that must join a batch, or else the finding that everything must be compiled. */
export type Spread = { readonly kind: 'partial'; readonly batch: Batch } | FullPlan;
