import { readFileSync, rmSync, writeFileSync } from 'node:fs';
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
interface Loaded {
  readonly snapshot: StoredState;
  /** The index's first line. */
  readonly header: string;
  /** Of the index and the facts together. */
  readonly bytes: number;
  journal?: { readonly mark: string; readonly latest: StoredState | undefined; readonly length: number | undefined };
}

/** Every new process reads the whole journal, so it is folded into the snapshot when it passes this share of it. */
const MAX_JOURNAL = 1 / 8;

class StateFiles extends CheckedFiles<Loaded> {}

const factsFile = (stateFile: string): string => `${stateFile}.facts`;
const journalFile = (stateFile: string): string => `${stateFile}.journal`;

/** Undefined when the state is missing, damaged, or of a later version. */
export function readState(store: Store, ledger?: Ledger): StoredState | undefined {
  const file = isFile(store.stateFile)
    ? store.stateFile
    : (predecessorOf(store, ledger ?? []) ?? store.older.stateFile);
  return load(file, store)?.journal?.latest;
}

/** Appends what has changed, or else writes the whole state. */
export function writeState(store: Store, state: State, facts: EncodedFacts): void {
  const { stateFile } = store;
  const codec = pathCodec(store.projectFolders);
  const next = { state, readFacts: () => facts };
  const loaded = load(stateFile, store);
  const { latest, length } = loaded?.journal ?? {};
  const known = length === undefined ? undefined : latest?.readFacts();
  const line =
    latest && known && encodeDelta([latest.state, known], [state, facts], codec, state.records.size * MAX_JOURNAL);
  if (loaded && line && length !== undefined && length + line.length <= loaded.bytes * MAX_JOURNAL) {
    writeFileSync(journalFile(stateFile), length > 0 ? line : loaded.header + line, { flag: length > 0 ? 'a' : 'w' });
    loaded.journal = { mark: markOf(stateFile), latest: next, length: length + line.length };
    return;
  }
  const encoded = encodeState(state, facts, codec);
  // The new index may equal the old one, and the journal would then seem to follow it.
  rmSync(journalFile(stateFile), { force: true });
  writeAtomically(factsFile(stateFile), encoded.facts);
  const bytes = encoded.index.length + encoded.facts.length;
  store.warm
    .get(StateFiles)
    .write(stateFile, { snapshot: next, header: firstLine(encoded.index), bytes }, encoded.index);
}

function load(file: string, { projectFolders, warm }: Store): Loaded | undefined {
  const codec = pathCodec(projectFolders);
  const readBytes = (): Buffer | undefined => (isFile(factsFile(file)) ? readFileSync(factsFile(file)) : undefined);
  const loaded = warm.get(StateFiles).read(file, (bytes) => {
    const snapshot = decodeState(bytes, readBytes, codec);
    return (
      snapshot && { snapshot, header: firstLine(bytes), bytes: bytes.length + (statOf(factsFile(file))?.size ?? 0) }
    );
  });
  const mark = markOf(file);
  if (!loaded || loaded.journal?.mark === mark) return loaded;
  const text = isFile(journalFile(file)) ? readFileSync(journalFile(file), 'utf8') : '';
  const body = text.startsWith(loaded.header) ? text.slice(loaded.header.length) : '';
  const lines = body.split('\n');
  // Nothing can be appended to half a line.
  const length = lines.pop() === '' ? body.length : undefined;
  loaded.journal = { mark, latest: replay(loaded.snapshot, lines, codec), length };
  return loaded;
}

/**
 * The state of this task's last run with other options. If only the classpath differs, as after a new version of a jar,
 * it still holds. One that other tasks share is left to them.
 */
function predecessorOf(store: Store, ledger: Ledger): string | undefined {
  const { name, selection } = store.taskId;
  const isThisTask = ({ task }: Ledger[number]): boolean => task.name === name && task.selection === selection;
  const key = ledger.findLast(isThisTask)?.task.options;
  if (key === undefined || !ledger.every((entry) => entry.task.options !== key || isThisTask(entry))) return undefined;
  return stateFileFor(store.folder, key);
}

const firstLine = (bytes: Buffer): string => bytes.toString('latin1', 0, bytes.indexOf('\n') + 1);

/** The journal only grows until the index changes, so its size and time tell whether another process has written. */
function markOf(stateFile: string): string {
  const stats = statOf(journalFile(stateFile));
  return `${stats?.size} ${stats?.ctimeMs}`;
}
