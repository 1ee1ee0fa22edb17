import type { Batch } from './plan.js';
import type { Message } from './result.js';

/** What a build did, in full. The log, the public Result and the emitted files are made from it. */
export interface Summary {
  readonly failed: boolean;
  /** How many sources the task has. */
  readonly total: number;
  readonly compiled: Batch;
  /** The sources whose outputs came from the build cache. */
  readonly restored: readonly string[];
  readonly messages: readonly Message[];
  readonly written: readonly string[];
  readonly removed: readonly string[];
  /** The outputs of `compiled` and `restored`, whether or not they had to be rewritten. */
  readonly fresh: readonly string[];
  /** Those, and the outputs of all other sources of the stream. */
  allOutputs(): readonly string[];
}

export const NOTHING_DONE: Summary = {
  failed: false,
  total: 0,
  compiled: new Map(),
  restored: [],
  messages: [],
  written: [],
  removed: [],
  fresh: [],
  allOutputs: () => [],
};
