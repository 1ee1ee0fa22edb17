import type { Inputs } from '../model/inputs.js';
import { isEqual, type SourceRecord, type State } from '../model/state.js';
import { hash } from '../system/hash.js';
import { BY_PATH, mapParts, mapRecord, type StateParts } from './portable-state.js';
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

const TABLES = [...BY_PATH, 'library', 'jarClasses', 'settings'] as const;

/** The line that leads from one state to the next; undefined when more than `mostRecords` have changed. */
export function encodeDelta(
  [before, factsBefore]: readonly [State, EncodedFacts],
  [after, factsAfter]: readonly [State, EncodedFacts],
  { encode }: PathCodec,
  mostRecords = Infinity,
): string | undefined {
  // A record that stays is the very same object, and one that is made anew always comes with its facts.
  const changed: string[] = [];
  after.records.forEach((record, file) => record !== before.records.get(file) && changed.push(file));
  const added = changed.filter((file) => !before.records.has(file)).length;
  if (before.records.size + added > after.records.size)
    before.records.forEach((_record, file) => after.records.has(file) || changed.push(file));
  if (changed.length > mostRecords) return undefined;

  const records = changed.map((file): Delta['records'][number] => {
    const [record, facts] = [after.records.get(file), factsAfter.get(file)];
    if (!record) return [encode(file), null, null];
    const entry = [encode(file), mapRecord(record, encode)] as const;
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
  const records = new Map(start.state.records);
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
      if (record) records.set(decode(name), mapRecord(record, decode));
      else records.delete(decode(name));
      if (facts !== undefined) newFacts.set(decode(name), facts);
    }
    const { inputs = {}, ...parts } = mapParts(delta.parts, decode);
    apply(parts, rest);
    tables.forEach((table, name) => apply(inputs[name] ?? {}, table));
    classpath = inputs.classpath ?? classpath;
  }
  let facts: EncodedFacts | undefined;
  return {
    state: { ...rest, records, inputs: { ...(Object.fromEntries(tables) as unknown as Inputs), classpath } },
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
  if (!old) return undefined;
  const facts = new Map(old);
  changes.forEach((json, file) => (json === null ? facts.delete(file) : facts.set(file, Buffer.from(json))));
  return facts;
}
