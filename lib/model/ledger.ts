/** Which files the plugin wrote into one output folder, and for what. Without it, no output could ever be removed. */
export type Ledger = readonly LedgerEntry[];

/** One task's outputs for one source, or those that belong to no one source. Several tasks may list one source. */
export type LedgerEntry = SourceEntry | SharedEntry;

/** What tells one task from another, as far as a plugin can see. */
export interface TaskId {
  /** A key for all of the other fields. */
  readonly key: string;
  /** The option `taskname`. */
  readonly name?: string;
  /** A key for that name and the options that can change a class. It names the state file. */
  readonly options: string;
  /** A key for the options and globs that select sources. Undefined in an entry from ledger 1, which has no name either. */
  readonly selection?: string;
}

interface BaseEntry {
  readonly task: TaskId;
  readonly outputs: readonly string[];
}

export interface SourceEntry extends BaseEntry {
  /** A task lists `file` and `memory` sources; javac finds `implicit` ones. */
  readonly kind: 'file' | 'memory' | 'implicit';
  readonly source: string;
}

interface SharedEntry extends BaseEntry {
  readonly kind: 'shared';
  readonly source?: undefined;
}

/** Quicker than flatMap, which counts with thousands. */
export function filesIn(entries: Ledger): string[] {
  const files: string[] = [];
  for (const { outputs } of entries) for (const file of outputs) files.push(file);
  return files;
}

export const isListed = (entry: LedgerEntry): entry is SourceEntry & { kind: 'file' | 'memory' } =>
  entry.kind === 'file' || entry.kind === 'memory';

const fileSets = new WeakMap<Ledger, ReadonlySet<string>>();

/** Under watch, one ledger serves many builds, and so does this. */
export function fileSetOf(entries: Ledger): ReadonlySet<string> {
  const files = fileSets.get(entries) ?? new Set(filesIn(entries));
  fileSets.set(entries, files);
  return files;
}
