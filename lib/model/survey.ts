import type { Disk } from '../system/disk.js';
import type { Differences } from './differences.js';
import type { FactsTable } from './facts.js';
import type { Inputs } from './inputs.js';
import type { Ledger } from './ledger.js';
import type { Source } from './source.js';
import type { NewStamps, State } from './state.js';

/** The sources that a build keeps current. */
export interface TaskSources {
  /** The sources, in the order in which the compiler gets them. */
  readonly sources: readonly Source[];
  /** The entries in which the compiler may look for further sources. */
  readonly sourcepath: readonly string[];
}

/** What is on disk as a build by dependencies begins, and what the previous build left. */
export interface Survey extends TaskSources {
  readonly startedAt: number;
  /** What this survey saw of the disk. A second look starts from it. */
  readonly disk: Disk;
  /** The sources that the task does not list now, but which are on disk and were compiled into its folder. */
  readonly absent: ReadonlySet<string>;
  readonly inputs: Inputs;
  readonly outputs: NewStamps;
  readonly ownership: Ownership;
  readonly history: History;
  readonly previousOutputs: PreviousOutputs;
}

/** Where the previous build's outputs are now. That build may be one from the build cache, which is not published yet. */
export interface PreviousOutputs {
  /** Returns the path from which javac can read an output, or a folder of outputs. */
  locate(output: string): string;
  /** The contents of the outputs that are not in the output folders yet. */
  readonly unpublished: ReadonlyMap<string, Buffer>;
}

/** The outputs of a previous build that was published here. */
export const PUBLISHED: PreviousOutputs = { locate: (output) => output, unpublished: new Map() };

/** What is known of the previous build, and whether anything has changed since. Its facts are read only if so. */
export type History =
  | { readonly kind: 'none'; readonly state?: undefined; readonly reason: string }
  | { readonly kind: 'unchanged'; readonly state: State }
  | ({ readonly kind: 'changed'; readonly state: State; readonly facts: FactsTable } & Differences);

/** The ledger, divided between this task and the others that write into its folder. */
export interface Ownership {
  /** The entries that this build writes anew or drops: this task's, and those of deleted sources. */
  readonly replaced: Ledger;
  /** The entries of other tasks, which stay. */
  readonly others: Ledger;
  /** The outputs in the output folders that this build keeps current or removes. */
  readonly files: ReadonlySet<string>;
  /**
   * The paths in `files`, and those of the previous build's unpublished outputs. These files do not count as inputs,
   * and the compiler does not see them.
   */
  readonly hidden: ReadonlySet<string>;
  /** Outputs that someone else has written over. They are never removed. */
  readonly overwritten: ReadonlySet<string>;
  /** For each output that was written over someone else's file, the saved copy of that file. */
  readonly originals: ReadonlyMap<string, string>;
  /** The sources that are still on disk, but that the task no longer selects. */
  readonly deselected: ReadonlySet<string>;
  /** Whether there is a ledger. There is none in the first build, or after it was lost. */
  readonly hasLedger: boolean;
}

/** What is on disk as a build by timestamps begins. */
export interface TimestampSurvey extends TaskSources {
  /** When each source's class was written. It is not looked up for a source that is stale anyway. */
  readonly classTimes: ReadonlyMap<string, ClassTime>;
}

/** The time of a source's class in milliseconds, unless the class is missing, or the source yields none. */
export type ClassTime = number | 'missing' | 'yields none';

/** A second look at the disk after compiling, for what changed while the compiler read it. */
export interface Recheck {
  readonly inputs: Inputs;
  /** The sources that were edited while they were being compiled. */
  readonly changedSources: ReadonlySet<string>;
  /** The path of some other input that changed meanwhile, if one did. */
  readonly changedInput: string | undefined;
}
