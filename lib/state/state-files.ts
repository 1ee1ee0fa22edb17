import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import type { FinishedBuild } from '../model/cached-build.js';
import type { Ledger } from '../model/ledger.js';
import type { State } from '../model/state.js';
import type { Store } from '../model/task.js';
import { isFile, statOf } from '../system/stat.js';
import { writeAtomically } from '../system/write.js';
import { CheckedFiles } from './checked-file.js';
import { encodeDelta, replay } from './journal.js';
import { pathCodec } from './portable.js';
import { decodeState, encodeState, type EncodedFacts, type StoredState } from './snapshot.js';
import { stateFileFor } from './store.js';

// A state on disk is a snapshot (snapshot.ts), and a journal of the builds since (journal.ts).

/** A snapshot, and what this process knows of its journal. */
interface LoadedState {
  readonly snapshot: StoredState;
  /** The index's first line. */
  readonly header: string;
  /** The size of the index and the facts together. */
  readonly bytes: number;
  /**
   * The journal as last seen. `latest` is the state after it, or undefined if it is damaged. `length` is that of its
   * builds' lines, or undefined if the last is unfinished.
   */
  journal?: {
    readonly signature: string;
    readonly latest: StoredState | undefined;
    readonly length: number | undefined;
  };
}

/**
 * Every new process reads the whole journal, so it is folded into the snapshot when it exceeds this fraction of that.
 */
const MAX_JOURNAL_FRACTION = 1 / 8;

class StateFiles extends CheckedFiles<LoadedState> {}

const factsFile = (stateFile: string): string => `${stateFile}.facts`;
const journalFile = (stateFile: string): string => `${stateFile}.journal`;

/**
 * Returns the task's state, or else that of its last run with other options or under an earlier release. Returns
 * undefined if the state is missing, damaged, or of a later version.
 */
export function readState(store: Store, ledger: Ledger = []): StoredState | undefined {
  const file = isFile(store.stateFile) ? store.stateFile : (predecessorOf(store, ledger) ?? store.older.stateFile);
  return load(file, store)?.journal?.latest;
}

/** Returns a task's state together with its facts, or undefined if either cannot be read. The caller holds the lock. */
export function readFinishedBuild(store: Store): FinishedBuild | undefined {
  const stored = readState(store);
  const facts = stored?.readFacts();
  return stored && facts && { state: stored.state, facts };
}

/** Stores a state. A small change is appended to the journal, and anything else writes a new snapshot. */
export function writeState(store: Store, state: State, facts: EncodedFacts): void {
  const { stateFile } = store;
  const codec = pathCodec(store.projectFolders);
  const next = { state, readFacts: () => facts };
  const loaded = load(stateFile, store);
  const { latest, length } = loaded?.journal ?? {};
  const latestFacts = length === undefined ? undefined : latest?.readFacts();
  const maxRecords = state.records.size * MAX_JOURNAL_FRACTION;
  const line = latest && latestFacts && encodeDelta([latest.state, latestFacts], [state, facts], codec, maxRecords);
  if (loaded && line && length !== undefined && length + line.length <= loaded.bytes * MAX_JOURNAL_FRACTION) {
    writeFileSync(journalFile(stateFile), length > 0 ? line : loaded.header + line, { flag: length > 0 ? 'a' : 'w' });
    loaded.journal = { signature: journalSignature(stateFile), latest: next, length: length + line.length };
    return;
  }
  const encoded = encodeState(state, facts, codec);
  // The journal is removed first: the new index may equal the old one, and the journal would then seem to follow it.
  rmSync(journalFile(stateFile), { force: true });
  writeAtomically(factsFile(stateFile), encoded.facts);
  const { index } = encoded;
  const bytes = index.length + encoded.facts.length;
  store.warm.get(StateFiles).write(stateFile, { snapshot: next, header: firstLine(index), bytes }, index);
}

/** Returns a snapshot with its journal replayed. Neither is read again while it stays the same. */
function load(file: string, { projectFolders, warm }: Store): LoadedState | undefined {
  const codec = pathCodec(projectFolders);
  const readBytes = (): Buffer | undefined => (isFile(factsFile(file)) ? readFileSync(factsFile(file)) : undefined);
  const loaded = warm.get(StateFiles).read(file, (bytes) => {
    const snapshot = decodeState(bytes, readBytes, codec);
    if (!snapshot) return undefined;
    return { snapshot, header: firstLine(bytes), bytes: bytes.length + (statOf(factsFile(file))?.size ?? 0) };
  });
  const signature = journalSignature(file);
  if (!loaded || loaded.journal?.signature === signature) return loaded;
  const text = isFile(journalFile(file)) ? readFileSync(journalFile(file), 'utf8') : '';
  const body = text.startsWith(loaded.header) ? text.slice(loaded.header.length) : '';
  const lines = body.split('\n');
  // Nothing can be appended to half a line.
  const length = lines.pop() === '' ? body.length : undefined;
  loaded.journal = { signature, latest: replay(loaded.snapshot, lines, codec), length };
  return loaded;
}

/**
 * Returns the state file of this task's last run with other options. That state still holds if only the classpath
 * differs, as after a new version of a jar. A state that other tasks also use is left to them.
 */
function predecessorOf(store: Store, ledger: Ledger): string | undefined {
  const { name, selection } = store.taskId;
  const isThisTask = ({ task }: Ledger[number]): boolean => task.name === name && task.selection === selection;
  const key = ledger.findLast(isThisTask)?.task.options;
  if (key === undefined || !ledger.every((entry) => entry.task.options !== key || isThisTask(entry))) return undefined;
  return stateFileFor(store.folder, key);
}

const firstLine = (bytes: Buffer): string => bytes.toString('latin1', 0, bytes.indexOf('\n') + 1);

/**
 * Returns a value that changes when another process writes the journal. Its size and time are enough, because it only
 * grows until the index changes.
 */
function journalSignature(stateFile: string): string {
  const stats = statOf(journalFile(stateFile));
  return `${stats?.size} ${stats?.ctimeMs}`;
}
