import type { Inputs } from '../model/inputs.js';
import { changedKeys, withChanges } from '../model/layered-map.js';
import { isEqual, type SourceRecord, type State } from '../model/state.js';
import { hash } from '../system/hash.js';
import { TABLES_BY_PATH, mapParts, mapRecord, type StateParts } from './portable-state.js';
import type { PathCodec } from './portable.js';
import type { EncodedFacts, StoredState } from './snapshot.js';

// The journal holds what builds have changed since the index was written, so that an edit writes only what it changed.
// The journal's first line repeats that of its index, and it is ignored beside any other index. Each further line is
// one build: a checksum, a space, and a Delta in JSON. An unfinished last line was left by a killed build, and is
// skipped. That gives the state before that build, which is safe, as every state is checked against the outputs.

/** What one build changed in the state. In the records, the tables and the parts, null stands for something removed. */
interface Delta {
  /**
   * The changed records. Facts are JSON in a string, so that reading the journal does not parse them, and are left out
   * if they did not change.
   */
  readonly records: readonly [file: string, record: SourceRecord | null, facts?: string | null][];
  readonly parts: StateParts;
}

type Table = Readonly<Record<string, unknown>>;

/** The tables of Inputs, for which a Delta holds only the changed keys. */
const TABLES = [...TABLES_BY_PATH, 'library', 'jarClasses', 'settings'] as const;

/** Returns the journal line that leads from one state to the next, or undefined if more than `maxRecords` changed. */
export function encodeDelta(
  [before, factsBefore]: readonly [State, EncodedFacts],
  [after, factsAfter]: readonly [State, EncodedFacts],
  { encode }: PathCodec,
  maxRecords = Infinity,
): string | undefined {
  // Records are compared by identity: an unchanged one is the same object, and new facts always come with a new one.
  const changed = changedKeys(before.records, after.records);
  if (changed.length > maxRecords) return undefined;

  const records = changed.map((file): Delta['records'][number] => {
    const record = after.records.get(file);
    const facts = factsAfter.get(file);
    if (!record) return [encode(file), null, null];
    const entry = mapRecord(file, record, encode);
    return facts === factsBefore.get(file) ? entry : [...entry, facts?.toString() ?? null];
  });
  const otherFields = (state: State): Table => ({ ...state, records: undefined, inputs: undefined });
  const inputs = {
    ...Object.fromEntries(TABLES.map((name) => [name, patchFor(before.inputs[name], after.inputs[name])])),
    ...(!isEqual(before.inputs.classpath, after.inputs.classpath) && { classpath: after.inputs.classpath }),
  };
  const parts = mapParts({ ...patchFor(otherFields(before), otherFields(after)), inputs }, encode);
  const json = JSON.stringify({ records, parts } satisfies Delta);
  return `${hash(json)} ${json}\n`;
}

/** Returns the state after applying complete journal lines to a snapshot, or undefined if a line is damaged. */
export function replay(start: StoredState, lines: readonly string[], { decode }: PathCodec): StoredState | undefined {
  if (lines.length === 0) return start;
  const records = new Map<string, SourceRecord | undefined>();
  const newFacts = new Map<string, string | null>();
  const tables = new Map(
    TABLES.map((name) => [name, Object.assign(Object.create(null), start.state.inputs[name]) as Table]),
  );
  const otherFields = { ...start.state };
  let { classpath } = start.state.inputs;
  for (const line of lines) {
    const json = line.slice(line.indexOf(' ') + 1);
    if (!line.startsWith(`${hash(json)} `)) return undefined;
    const delta = JSON.parse(json) as Delta;
    for (const [name, record, facts] of delta.records) {
      if (record) records.set(...mapRecord(name, record, decode));
      else records.set(decode(name), undefined);
      if (facts !== undefined) newFacts.set(decode(name), facts);
    }
    const { inputs = {}, ...parts } = mapParts(delta.parts, decode);
    applyPatch(parts, otherFields);
    tables.forEach((table, name) => applyPatch(inputs[name] ?? {}, table));
    classpath = inputs.classpath ?? classpath;
  }
  const replayFacts = (): EncodedFacts | undefined => {
    const old = start.readFacts();
    const changes = [...newFacts].map(([file, json]) => [file, json === null ? undefined : Buffer.from(json)] as const);
    return old && withChanges(old, changes);
  };
  let facts: EncodedFacts | undefined;
  return {
    state: {
      ...otherFields,
      records: withChanges(start.state.records, records),
      inputs: { ...(Object.fromEntries(tables) as unknown as Inputs), classpath },
    },
    readFacts: () => (facts ??= replayFacts()),
  };
}

/** Returns the keys whose values differ between two tables, each with its new value, or with null if it was removed. */
function patchFor(before: Table, after: Table): Record<string, unknown> {
  const patch = Object.create(null) as Record<string, unknown>;
  if (before === after) return patch;
  for (const key in after) if (!isEqual(before[key], after[key])) patch[key] = after[key] ?? null;
  for (const key in before) if (!Object.hasOwn(after, key) && before[key] !== undefined) patch[key] = null;
  return patch;
}

function applyPatch(patch: object, target: object): void {
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) Reflect.deleteProperty(target, key);
    else Reflect.set(target, key, value);
  }
}
