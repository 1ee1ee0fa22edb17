import type { Inputs } from '../model/inputs.js';
import { changedKeys, withChanges } from '../model/layered-map.js';
import { isEqual, type SourceRecord, type State } from '../model/state.js';
import { hash } from '../system/hash.js';
import { TABLES_BY_PATH, mapParts, mapRecord, type StateParts } from './portable-state.js';
import type { PathCodec } from './portable.js';
import type { EncodedFacts, StoredState } from './snapshot.js';

// The journal holds what builds have changed since the index was written, so that an edit writes only its own share.
// Its first line is the index's first line; after any other index it means nothing. Each further line is one build:
// a checksum, a space, and a Delta in JSON. A last line without its end is what a kill has left, and is passed over.
// That leaves the state before that build, which is safe, as any state is checked against the outputs.

/** In a table or among the parts, null stands for something that is gone. */
interface Delta {
  /** The facts are JSON in a string, so that reading the journal does not parse them. They are left out if they stay. */
  readonly records: readonly [file: string, record: SourceRecord | null, facts?: string | null][];
  readonly parts: StateParts;
}

type Table = Readonly<Record<string, unknown>>;

const TABLES = [...TABLES_BY_PATH, 'library', 'jarClasses', 'settings'] as const;

/** The line that leads from one state to the next; undefined when more than `mostRecords` have changed. */
export function encodeDelta(
  [before, factsBefore]: readonly [State, EncodedFacts],
  [after, factsAfter]: readonly [State, EncodedFacts],
  { encode }: PathCodec,
  mostRecords = Infinity,
): string | undefined {
  // A record that stays is the very same object, and one that is made anew always comes with its facts.
  const changed = changedKeys(before.records, after.records);
  if (changed.length > mostRecords) return undefined;

  const records = changed.map((file): Delta['records'][number] => {
    const [record, facts] = [after.records.get(file), factsAfter.get(file)];
    if (!record) return [encode(file), null, null];
    const entry = mapRecord(file, record, encode);
    return facts === factsBefore.get(file) ? [...entry] : [...entry, facts?.toString() ?? null];
  });
  const rest = (state: State): Table => ({ ...state, records: undefined, inputs: undefined });
  const inputs = {
    ...Object.fromEntries(TABLES.map((name) => [name, patchFor(before.inputs[name], after.inputs[name])])),
    ...(!isEqual(before.inputs.classpath, after.inputs.classpath) && { classpath: after.inputs.classpath }),
  };
  const delta: Delta = { records, parts: mapParts({ ...patchFor(rest(before), rest(after)), inputs }, encode) };
  const json = JSON.stringify(delta);
  return `${hash(json)} ${json}\n`;
}

/** The state after these whole lines; undefined when one is damaged. */
export function replay(start: StoredState, lines: readonly string[], { decode }: PathCodec): StoredState | undefined {
  if (lines.length === 0) return start;
  const records = new Map<string, SourceRecord | undefined>();
  const newFacts = new Map<string, string | null>();
  const tables = new Map(
    TABLES.map((name) => [name, Object.assign(Object.create(null), start.state.inputs[name]) as Table]),
  );
  const rest = { ...start.state };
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
    apply(parts, rest);
    tables.forEach((table, name) => apply(inputs[name] ?? {}, table));
    classpath = inputs.classpath ?? classpath;
  }
  let facts: EncodedFacts | undefined;
  return {
    state: {
      ...rest,
      records: withChanges(start.state.records, records),
      inputs: { ...(Object.fromEntries(tables) as unknown as Inputs), classpath },
    },
    readFacts: () => (facts ??= withFacts(start.readFacts(), newFacts)),
  };
}

function patchFor(before: Table, after: Table): Record<string, unknown> {
  const patch = Object.create(null) as Record<string, unknown>;
  if (before === after) return patch;
  for (const key in after) if (!isEqual(before[key], after[key])) patch[key] = after[key] ?? null;
  for (const key in before) if (!Object.hasOwn(after, key) && before[key] !== undefined) patch[key] = null;
  return patch;
}

function apply(patch: object, target: object): void {
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) Reflect.deleteProperty(target, key);
    else Reflect.set(target, key, value);
  }
}

function withFacts(
  old: EncodedFacts | undefined,
  changes: ReadonlyMap<string, string | null>,
): EncodedFacts | undefined {
  const parsed = [...changes].map(([file, json]) => [file, json === null ? undefined : Buffer.from(json)] as const);
  return old && withChanges(old, parsed);
}
