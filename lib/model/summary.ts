import type { Batch } from './plan.js';
import type { Message } from './result.js';

/** The files that a build wrote, each with the effect of the write. */
export type Writes = ReadonlyMap<string, WriteEffect>;
/** What writing did to a file. It is 'same' when the file got the bytes that it already had. */
export type WriteEffect = 'added' | 'changed' | 'same';

/** What a build did, in full. The log, the public Result and the emitted files are made from it. */
export interface Summary {
  readonly failed: boolean;
  /** How many sources the task has. */
  readonly total: number;
  readonly compiled: Batch;
  /** The sources whose outputs came from the build cache. */
  readonly restored: readonly string[];
  readonly messages: readonly Message[];
  readonly writes: Writes;
  readonly removed: readonly string[];
  /** The outputs of `compiled` and `restored`, whether or not they had to be rewritten. */
  readonly fresh: readonly string[];
  /** How many of the generated sources among `fresh` came out the same, and were not compiled. */
  readonly unchangedGenerated?: number;
  /** Returns `fresh`, and the outputs of all other sources of the stream. */
  allOutputs(): readonly string[];
}

/** The summary of a build that did nothing. Other summaries take their defaults from it. */
export const NOTHING_DONE: Summary = {
  failed: false,
  total: 0,
  compiled: new Map(),
  restored: [],
  messages: [],
  writes: new Map(),
  removed: [],
  fresh: [],
  allOutputs: () => [],
};
