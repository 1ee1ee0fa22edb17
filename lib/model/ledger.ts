/** Which files the plugin wrote into one output folder, and for what. Without it, no output could ever be removed. */
export type Ledger = readonly LedgerEntry[];

/** The outputs of one source, or those of a task that belong to no one source. */
export type LedgerEntry = SourceEntry | SharedEntry;

interface Entry {
  /** Identifies the task that last listed the source. */
  readonly task: string;
  /** Identifies that task's compiler options, and so its state file. */
  readonly options: string;
  readonly outputs: readonly string[];
}

export interface SourceEntry extends Entry {
  /** A task lists `file` and `memory` sources; javac finds `implicit` ones. */
  readonly kind: 'file' | 'memory' | 'implicit';
  readonly source: string;
}

interface SharedEntry extends Entry {
  readonly kind: 'shared';
  readonly source?: undefined;
}

/** Quicker than flatMap, which counts with thousands. */
export function filesIn(entries: Ledger): string[] {
  const files: string[] = [];
  for (const { outputs } of entries) for (const file of outputs) files.push(file);
  return files;
}
