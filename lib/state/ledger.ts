import path from 'node:path';
import type { Ledger, LedgerEntry } from '../model/ledger.js';
import { filesOf, type State } from '../model/state.js';
import type { Store } from '../model/task.js';
import { isInside, nameUnder, resolverFrom } from '../system/paths.js';
import { CheckedFiles, withHeader, withoutHeader } from './checked-file.js';

// The ledger is a checked file (checked-file.ts) whose body is a list of StoredEntry in JSON. Unlike the state it is no
// mere cache, so every release reads every earlier ledger: fields may be added, but never changed.

const VERSION = 1;

/** Paths are relative to the output folder, so that a project can be moved. */
interface StoredEntry extends Omit<LedgerEntry, 'kind' | 'source'> {
  readonly kind: 'file' | 'memory' | 'found' | 'none';
  /** Empty for the kind `none`. */
  readonly source: string;
}

const ledgers = new CheckedFiles<Ledger>();

const ledgerFile = ({ folder }: Store): string => path.join(folder, 'outputs');

/** Undefined when it is missing or damaged. */
export function readLedger(store: Store): Ledger | undefined {
  return ledgers.read(ledgerFile(store), (bytes) => {
    const body = withoutHeader(bytes)?.body;
    const resolve = resolverFrom(store.root);
    return body && (JSON.parse(body.toString()) as StoredEntry[]).map((entry) => decodeEntry(entry, resolve));
  });
}

/** Leaves the file alone when it says this already. */
export function writeLedger(store: Store, ledger: Ledger): void {
  const stored = readLedger(store);
  if (stored?.length === ledger.length && ledger.every((entry, index) => isSame(entry, stored[index]))) return;
  const { root } = store;
  const relative = (file: string): string =>
    isInside(file, root) ? nameUnder(file, root) : path.relative(root, file).replaceAll(path.sep, '/');
  const body = Buffer.from(JSON.stringify(ledger.map((entry) => encodeEntry(entry, relative))));
  ledgers.write(ledgerFile(store), ledger, withHeader(VERSION, body));
}

/** A state knows its outputs too, so it can stand in for a lost ledger. */
export function ledgerFrom({ records, shared }: State, { taskId: task, optionsKey: options }: Store): Ledger {
  const entries = [...records].map(([source, { info, outputs }]): LedgerEntry => {
    return {
      kind: info ? (info.stamp ? 'file' : 'memory') : 'implicit',
      source,
      task,
      options,
      outputs: filesOf(outputs),
    };
  });
  return [...entries, { kind: 'shared', task, options, outputs: filesOf(shared) }];
}

function decodeEntry(
  { kind, source, task, options, outputs }: StoredEntry,
  resolve: (name: string) => string,
): LedgerEntry {
  if (kind === 'none') return { kind: 'shared', task, options, outputs: outputs.map(resolve) };
  return {
    kind: kind === 'found' ? 'implicit' : kind,
    source: resolve(source),
    task,
    options,
    outputs: outputs.map(resolve),
  };
}

function encodeEntry(
  { kind, source, task, options, outputs }: LedgerEntry,
  relative: (file: string) => string,
): StoredEntry {
  if (kind === 'shared') return { kind: 'none', source: '', task, options, outputs: outputs.map(relative) };
  return {
    kind: kind === 'implicit' ? 'found' : kind,
    source: relative(source),
    task,
    options,
    outputs: outputs.map(relative),
  };
}

const isSame = (a: LedgerEntry, b: LedgerEntry | undefined): boolean =>
  a.kind === b?.kind &&
  a.source === b.source &&
  a.task === b.task &&
  a.options === b.options &&
  a.outputs.length === b.outputs.length &&
  a.outputs.every((file, index) => file === b.outputs[index]);
