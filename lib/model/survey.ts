import type { FactsTable } from './facts.js';
import type { Inputs } from './inputs.js';
import type { Ledger } from './ledger.js';
import type { Source } from './source.js';
import type { Stamps } from './stamp.js';
import type { State } from './state.js';

/** The sources that a build keeps current. */
export interface Program {
  /** In the order in which the compiler gets them. */
  readonly sources: readonly Source[];
  /** Where the compiler may look for more. */
  readonly sourcepath: readonly string[];
}

/** What is on disk as a build by dependencies begins, beside what the last build left. */
export interface Survey extends Program {
  readonly startedAt: number;
  /** The sources that the task does not list now, but which are on disk and were compiled into its folder. */
  readonly absent: ReadonlySet<string>;
  readonly inputs: Inputs;
  /** The state's outputs as they are now, less the missing ones. */
  readonly outputs: Stamps;
  readonly ownership: Ownership;
  readonly history: History;
}

/** What the last build left to go by. Its facts are read only when something has changed since. */
export type History =
  | { readonly kind: 'none'; readonly state?: undefined; readonly reason: string }
  | { readonly kind: 'unchanged'; readonly state: State }
  | { readonly kind: 'changed'; readonly state: State; readonly facts: FactsTable };

/** The ledger, divided between this task and the others that write into its folder. */
export interface Ownership {
  /** This build keeps these outputs current, or removes them. */
  readonly ours: Ledger;
  /** To this build, those are like anyone else's files. */
  readonly others: Ledger;
}

/** What is on disk as a build by timestamps begins. */
export interface TimestampSurvey extends Program {
  /** When each source's class was written. It is not looked up for a source that is stale anyway. */
  readonly classTimes: ReadonlyMap<string, ClassTime>;
}

/** In milliseconds, unless the class is missing, or the source yields none. */
export type ClassTime = number | 'missing' | 'yields none';

/** A second look at the disk after compiling, for what changed while the compiler read it. */
export interface Recheck {
  readonly inputs: Inputs;
  readonly changedSources: ReadonlySet<string>;
  readonly changedInput: string | undefined;
}
