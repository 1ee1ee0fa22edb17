import type { Facts } from './facts.js';
import type { Batch } from './plan.js';
import type { Processing } from './processing.js';
import type { Message } from './result.js';
import type { SourceRecords } from './state.js';

/** How one run of a compiler ended. */
export interface Outcome {
  readonly success: boolean;
  readonly messages: readonly Message[];
  /** javac met a fault of its own. */
  readonly crashed?: boolean;
}

/** What came of a plan: files in a staging folder, and what javac learnt. After a failure it has no files, and often no facts. */
export interface Compilation extends Outcome {
  readonly batch: Batch;
  /** New records for the batch, and for the implicit and generated sources that javac compiled with it. They have no outputs yet. */
  readonly records: SourceRecords;
  readonly facts: ReadonlyMap<string, Facts>;
  /** SourceRecord.permitsOrder as javac found it, for neighbours too. */
  readonly permitsOrders: ReadonlyMap<string, string>;
  /** The neighbours that javac read as source; undefined when it did not say. */
  readonly neighboursRead: ReadonlySet<string> | undefined;
  readonly staged: readonly StagedFile[];
  /** Set when dependencies could not be followed: the reason. */
  readonly untracked?: string;
  /** As the next state is to have it. Idle processors keep their records. */
  readonly processing?: Processing;
  /** Set when processors were kept idle, and the batch showed that they must not be: the reason. */
  readonly needsProcessors?: string;
}

/** An output that waits in the staging folder to be published. */
export interface StagedFile {
  readonly from: string;
  /** Set for an output from the build cache, which is staged in memory. */
  readonly bytes?: Buffer;
  readonly to: string;
  /** Undefined when it belongs to no one source. */
  readonly source: string | undefined;
}
