import path from 'node:path';
import type { Ledger, LedgerEntry, SourceEntry, TaskId } from '../model/ledger.js';
import { filesOf, type SourceRecord, type State } from '../model/state.js';
import type { Store } from '../model/task.js';
import { resolverFrom } from '../system/paths.js';
import { CheckedFiles, withHeader, withoutHeader } from './checked-file.js';
import { relativeName } from './portable.js';

// The ledger is a checked file (checked-file.ts) whose body is a list of StoredEntry in JSON. Unlike the state, it
// cannot be rebuilt by compiling, so every release reads every earlier ledger: fields may be added, but never changed.

const VERSION = 2;

/**
 * A LedgerEntry as it is stored, with the fields of its TaskId inline. Paths are relative to the output folder, so that
 * a project can be moved.
 */
interface StoredEntry {
  readonly kind: 'file' | 'memory' | 'found' | 'none';
  /** The source's path, which is empty for the kind `none`. */
  readonly source: string;
  readonly outputs: readonly string[];
  readonly task: string;
  readonly options: string;
  /** This field and `name` exist since version 2. */
  readonly selection?: string;
  readonly name?: string;
}

/** The stored name of each kind of entry. */
const STORED_KINDS = { file: 'file', memory: 'memory', implicit: 'found', shared: 'none' } as const;

/** The name of the ledger's file in a store's folder. */
export const LEDGER_NAME = 'outputs';

class LedgerFiles extends CheckedFiles<Ledger> {}

const ledgerFile = ({ folder }: Store): string => path.join(folder, LEDGER_NAME);

/** Returns the store's ledger, or undefined if it is missing or damaged. */
export function readLedger(store: Store): Ledger | undefined {
  return store.warm.get(LedgerFiles).read(ledgerFile(store), (bytes) => {
    const body = withoutHeader(bytes)?.body;
    const resolve = resolverFrom(store.root);
    return body && (JSON.parse(body.toString()) as StoredEntry[]).map((entry) => decodeEntry(entry, resolve));
  });
}

/** Writes the ledger, unless the file already holds the same entries. */
export function writeLedger(store: Store, ledger: Ledger): void {
  const stored = readLedger(store);
  if (stored?.length === ledger.length && ledger.every((entry, index) => isSame(entry, stored[index]))) return;
  const relative = (file: string): string => relativeName(file, store.root);
  const body = Buffer.from(JSON.stringify(ledger.map((entry) => encodeEntry(entry, relative))));
  store.warm.get(LedgerFiles).write(ledgerFile(store), ledger, withHeader(VERSION, body));
}

/** Returns the ledger entries for the outputs in a state. They can also stand in for a lost ledger. */
export function ledgerFrom({ records, shared }: State, task: TaskId): Ledger {
  const entries: LedgerEntry[] = [];
  records.forEach((record, source) => {
    if (!record.generated) entries.push({ kind: kindOf(record), source, task, outputs: filesOf(record.outputs) });
  });
  return [...entries, { kind: 'shared', task, outputs: filesOf(shared) }];
}

/** Returns the kind of ledger entry that a source gets. */
export function kindOf({ info }: SourceRecord): SourceEntry['kind'] {
  if (!info) return 'implicit';
  return info.stamp ? 'file' : 'memory';
}

function decodeEntry(stored: StoredEntry, resolve: (name: string) => string): LedgerEntry {
  const { kind, source, task: key, name, options, selection } = stored;
  const task = { key, name, options, selection };
  const outputs = stored.outputs.map(resolve);
  if (kind === 'none') return { kind: 'shared', task, outputs };
  return { kind: kind === 'found' ? 'implicit' : kind, source: resolve(source), task, outputs };
}

function encodeEntry(entry: LedgerEntry, relative: (file: string) => string): StoredEntry {
  const { key: task, name, options, selection } = entry.task;
  const kind = STORED_KINDS[entry.kind];
  const source = entry.kind === 'shared' ? '' : relative(entry.source);
  return { kind, source, outputs: entry.outputs.map(relative), task, options, selection, name };
}

const isSame = (a: LedgerEntry, b: LedgerEntry | undefined): boolean =>
  a === b ||
  (a.kind === b?.kind &&
    a.source === b.source &&
    a.task.key === b.task.key &&
    a.outputs.length === b.outputs.length &&
    a.outputs.every((file, index) => file === b.outputs[index]));
