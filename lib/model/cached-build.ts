import type { Inputs } from './inputs.js';
import type { Processing } from './processing.js';
import { implicitSources, type State } from './state.js';
import type { PreviousOutputs } from './survey.js';

/** What a compile has shown about where its inputs end. */
export interface InputExtent {
  readonly implicit: readonly string[];
  /** Something takes part that cannot be followed, and may read what javac itself does not. */
  readonly isUntracked: boolean;
  readonly processing?: Processing;
}

export const extentOf = (state: State | undefined): InputExtent => ({
  implicit: state ? implicitSources(state.records) : [],
  isUntracked: state?.untracked !== undefined,
  processing: state?.processing,
});

/** A successful build, with each source's facts in JSON. */
export interface FinishedBuild {
  readonly state: State;
  readonly facts: ReadonlyMap<string, Buffer>;
}

/** A build from the build cache, in this checkout's paths. Its state has no stamps, and its outputs are not on disk. */
export interface CachedBuild extends FinishedBuild {
  /**
   * Makes the outputs ready to be published. With `forJavac`, it also writes them into `folder`, for javac to read.
   * Returns undefined when they cannot be used in this checkout.
   */
  prepareOutputs(folder: string, forJavac: boolean): PreviousOutputs | undefined;
}

/** What a build asks of the build cache. */
export interface Search {
  /** How many sources it would compile without the cache. */
  readonly batchSize: number;
  /** This checkout's inputs, as a build with that reach would see them. */
  inputsWithin(reach: InputExtent): Promise<Inputs>;
}

/** One build's use of the build cache. A fault of the cache costs a warning, and nothing here rejects for one. */
export interface BuildCache {
  /** The build with the same inputs, and then a similar one. */
  find(search: Search): AsyncIterable<CachedBuild>;
  /** Stores a build whose outputs are in the output folders: in the cache's folder, and with `push` on its server. */
  store(build: FinishedBuild): Promise<void>;
  /** The same for an earlier build, but silently, and only in a folder that lacks it. */
  keep(build: FinishedBuild): Promise<void>;
}
