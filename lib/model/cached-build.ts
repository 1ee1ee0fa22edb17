import type { Inputs } from './inputs.js';
import type { Processing } from './processing.js';
import { implicitSources, type State } from './state.js';
import type { PreviousOutputs } from './survey.js';

/** What a compile has revealed about which files count as a build's inputs. */
export interface InputExtent {
  /** The implicit sources that javac compiled. */
  readonly implicit: readonly string[];
  /**
   * Whether a plugin or processor takes part that cannot be tracked, and so may read files that javac itself does not.
   */
  readonly isUntracked: boolean;
  readonly processing?: Processing;
}

/** Returns the extent that a state's build had. Without a state, it is that of plain javac. */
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

/** What a build tells the build cache in order to find an earlier build to start from. */
export interface CacheQuery {
  /** The number of sources that the build would compile without the cache. */
  readonly batchSize: number;
  /** Returns this checkout's inputs, as a build with that extent would see them. */
  inputsWithin(extent: InputExtent): Promise<Inputs>;
}

/** One build's access to the build cache. A fault of the cache is logged as a warning, and never rejects a promise. */
export interface BuildCache {
  /** Yields the cached build that has the same inputs, and then a similar one. */
  find(search: CacheQuery): AsyncIterable<CachedBuild>;
  /**
   * Packs a build whose outputs are in the output folders. Returns a function that stores it in the cache's folder, and with
   * `push` on its server, and that no longer needs the outputs. Returns undefined if the build is not to be stored.
   */
  pack(build: FinishedBuild): (() => Promise<void>) | undefined;
  /** Stores an earlier build silently, and only in the cache's folder if that lacks it. */
  storePrevious(build: FinishedBuild): Promise<void>;
}
