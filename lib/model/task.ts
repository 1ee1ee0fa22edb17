import type { Settings } from '../compilers/invocation.js';
import type { Config } from '../options/config.js';
import type { Logger } from './log.js';
import type { Store } from '../state/store.js';
import type { Message } from './result.js';
import type { SourceSearch } from '../survey/sources/collect.js';

/** What a build starts from. */
export interface Context {
  readonly config: Config;
  readonly log: Logger;
  readonly settings: Settings;
  readonly search: SourceSearch;
  readonly store: Store;
}

/** What a build did. */
export interface Work {
  readonly failed: boolean;
  /** How many sources the task has. */
  readonly total: number;
  /** The sources that went to the compiler, each with the reason. */
  readonly compiled: ReadonlyMap<string, string>;
  readonly messages: readonly Message[];
  readonly written: readonly string[];
  readonly removed: readonly string[];
  /** The outputs of `compiled`, whether or not they had to be rewritten. */
  readonly fresh: readonly string[];
  /** Those, and the outputs of all other sources of the stream. */
  allOutputs(): readonly string[];
}

export const NO_WORK: Work = {
  failed: false,
  total: 0,
  compiled: new Map(),
  messages: [],
  written: [],
  removed: [],
  fresh: [],
  allOutputs: () => [],
};
