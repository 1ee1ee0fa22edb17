import path from 'node:path';
import type { Ledger, LedgerEntry, SourceEntry, TaskId } from '../model/ledger.js';
import { filesOf, type SourceRecord, type State } from '../model/state.js';
import type { Store } from '../model/task.js';
import { resolverFrom } from '../system/paths.js';
import { CheckedFiles, withHeader, withoutHeader } from './checked-file.js';
import { relativeName } from './portable.js';

// The ledger is a checked file (checked-file.ts) whose body is a list of StoredEntry in JSON. Unlike the state it is no
// mere cache, so every release reads every earlier ledger: fields may be added, but never changed.

const VERSION = 2;

/** Paths are relative to the output folder, so that a project can be moved. The rest is a TaskId. */
interface StoredEntry {
  readonly kind: 'file' | 'memory' | 'found' | 'none';
  /** Empty for the kind `none`. */
  readonly source: string;
  readonly outputs: readonly string[];
  readonly task: string;
  readonly options: string;
  /** Since version 2, like `name`. */
  readonly selection?: string;
  readonly name?: string;
}

export const LEDGER_NAME = 'outputs';

class LedgerFiles extends CheckedFiles<Ledger> {}

const ledgerFile = ({ folder }: Store): string => path.join(folder, LEDGER_NAME);

/** Undefined when it is missing or damaged. */
export function readLedger(store: Store): Ledger | undefined {
  return store.warm.get(LedgerFiles).read(ledgerFile(store), (bytes) => {
    const body = withoutHeader(bytes)?.body;
    const resolve = resolverFrom(store.root);
    return body && (JSON.parse(body.toString()) as StoredEntry[]).map((entry) => decodeEntry(entry, resolve));
  });
}

/** Leaves the file alone when it says this already. */
export function writeLedger(store: Store, ledger: Ledger): void {
  const stored = readLedger(store);
  if (stored?.length === ledger.length && ledger.every((entry, index) => isSame(entry, stored[index]))) return;
  const relative = (file: string): string => relativeName(file, store.root);
  const body = Buffer.from(JSON.stringify(ledger.map((entry) => encodeEntry(entry, relative))));
  store.warm.get(LedgerFiles).write(ledgerFile(store), ledger, withHeader(VERSION, body));
}

/** A state knows its outputs too, so it can stand in for a lost ledger. */
export function ledgerFrom({ records, shared }: State, task: TaskId): Ledger {
  const entries: LedgerEntry[] = [];
  records.forEach((record, source) => {
    if (!record.generated) entries.push({ kind: kindOf(record), source, task, outputs: filesOf(record.outputs) });
  });
  return [...entries, { kind: 'shared', task, outputs: filesOf(shared) }];
}

export const kindOf = ({ info }: SourceRecord): SourceEntry['kind'] =>
  info ? (info.stamp ? 'file' : 'memory') : 'implicit';

function decodeEntry(stored: StoredEntry, resolve: (name: string) => string): LedgerEntry {
  const { kind, source, task: key, name, options, selection } = stored;
  const [task, outputs] = [{ key, name, options, selection }, stored.outputs.map(resolve)];
  if (kind === 'none') return { kind: 'shared', task, outputs };
  return { kind: kind === 'found' ? 'implicit' : kind, source: resolve(source), task, outputs };
}

function encodeEntry(entry: LedgerEntry, relative: (file: string) => string): StoredEntry {
  const { key: task, name, options, selection } = entry.task;
  const kind = entry.kind === 'shared' ? 'none' : entry.kind === 'implicit' ? 'found' : entry.kind;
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
