import type { Facts } from './facts.js';
import type { Batch } from './plan.js';
import type { Processing } from './processing.js';
import type { Message } from './result.js';
import { generatedSources, type SourceRecords } from './state.js';

/** How one run of a compiler ended. */
export interface Outcome {
  readonly success: boolean;
  readonly messages: readonly Message[];
  /** Whether javac failed with an internal error. */
  readonly crashed?: boolean;
}

/**
 * The result of compiling a plan: files in a staging folder, and what javac reported about the sources. After a failure
 * it has no files, and often no facts.
 */
export interface Compilation extends Outcome {
  readonly batch: Batch;
  /**
   * New records for the batch, and for the implicit and generated sources that javac compiled with it. They have no
   * outputs yet.
   */
  readonly records: SourceRecords;
  readonly facts: ReadonlyMap<string, Facts>;
  /** The `SourceRecord.permitsOrder` that javac found for each source that has one, neighbours included. */
  readonly permitsOrders: ReadonlyMap<string, string>;
  /** The neighbours that javac read as source; undefined when it did not say. */
  readonly neighboursRead: ReadonlySet<string> | undefined;
  /** The generated sources that came out the same, and were not compiled. They keep their records and facts. */
  readonly unchangedGenerated?: ReadonlySet<string>;
  readonly staged: readonly StagedFile[];
  /** The reason why dependencies could not be tracked, if they could not. */
  readonly untracked?: string;
  /** What the next state is to record about processors and plugins. Idle processors keep their earlier records. */
  readonly processing?: Processing;
  /** The reason why every processor must run after all, if some were kept idle and the compile showed that to be wrong. */
  readonly needsProcessors?: string;
}

/** Returns the generated sources among `records` that a run of the processors has replaced, or has not written again. */
export const regeneratedSources = (records: SourceRecords, { unchangedGenerated }: Compilation): string[] =>
  generatedSources(records).filter((file) => !unchangedGenerated?.has(file));

/** An output that waits in the staging folder to be published. */
export interface StagedFile {
  readonly from: string;
  /** The contents of an output that is staged in memory: one from the build cache, or a class that is reused. */
  readonly bytes?: Buffer;
  readonly to: string;
  /** The source that yields the file. It is undefined for a shared output, which belongs to no one source. */
  readonly source: string | undefined;
}
