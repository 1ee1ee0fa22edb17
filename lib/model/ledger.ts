/**
 * The record of which files this plugin wrote into one output folder, and for which source and task. Without it, no
 * output could ever be removed safely.
 */
export type Ledger = readonly LedgerEntry[];

/**
 * One task's outputs for one source, or its shared outputs, which belong to no one source. Several tasks may have an
 * entry for the same source.
 */
export type LedgerEntry = SourceEntry | SharedEntry;

/** What tells one task from another, as far as a plugin can see. */
export interface TaskId {
  /** A key for all of the other fields. */
  readonly key: string;
  /** The option `taskname`. */
  readonly name?: string;
  /** A key for the task's name and the options that can change a class. It names the state file. */
  readonly options: string;
  /**
   * A key for the options and globs that select sources. Entries from version 1 of the ledger lack it, and `name` too.
   */
  readonly selection?: string;
}

interface BaseEntry {
  readonly task: TaskId;
  readonly outputs: readonly string[];
}

/** The outputs that one task wrote for one source. */
export interface SourceEntry extends BaseEntry {
  /**
   * Where the source came from. A task lists `file` and `memory` sources, and javac finds `implicit` ones by itself.
   */
  readonly kind: 'file' | 'memory' | 'implicit';
  readonly source: string;
}

interface SharedEntry extends BaseEntry {
  readonly kind: 'shared';
  readonly source?: undefined;
}

/** Returns the outputs of all entries. It uses loops, as `flatMap` is noticeably slower with thousands of entries. */
export function filesIn(entries: Ledger): string[] {
  const files: string[] = [];
  for (const { outputs } of entries) for (const file of outputs) files.push(file);
  return files;
}

/** Whether an entry belongs to a source that its task listed. */
export const isListed = (entry: LedgerEntry): entry is SourceEntry & { kind: 'file' | 'memory' } =>
  entry.kind === 'file' || entry.kind === 'memory';

const fileSets = new WeakMap<Ledger, ReadonlySet<string>>();

/** Returns the outputs of all entries as a set. The set is cached, as under watch one ledger serves many builds. */
export function fileSetOf(entries: Ledger): ReadonlySet<string> {
  const files = fileSets.get(entries) ?? new Set(filesIn(entries));
  fileSets.set(entries, files);
  return files;
}
