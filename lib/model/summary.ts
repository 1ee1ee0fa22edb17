import type { Batch } from './plan.js';
import type { Message } from './result.js';

/** The files that a build wrote, each with what that did to it. A file is 'same' when it got the bytes that it had. */
export type Writes = ReadonlyMap<string, WriteEffect>;
export type WriteEffect = 'added' | 'changed' | 'same';

export function writeEffect(existed: boolean, hasSameBytes: boolean): WriteEffect {
  if (!existed) return 'added';
  return hasSameBytes ? 'same' : 'changed';
}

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
  /** Those, and the outputs of all other sources of the stream. */
  allOutputs(): readonly string[];
}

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
