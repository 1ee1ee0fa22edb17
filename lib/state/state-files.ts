import { readFileSync } from 'node:fs';
import type { Inputs } from '../model/inputs.js';
import type { Output, SourceRecord, State } from '../model/state.js';
import type { Store } from '../model/task.js';
import { hash } from '../system/hash.js';
import { isFile } from '../system/stat.js';
import { writeAtomically } from '../system/write.js';
import { CheckedFiles, withHeader, withoutHeader } from './checked-file.js';
import { fromOlderState } from './older-states.js';
import { pathCodec, type PathCodec } from './portable.js';

// A state is two files, so that a build with nothing to do never reads the larger one:
//   the index  a checked file (checked-file.ts) whose body is an Index in JSON, with portable paths (portable.ts)
//   the facts  each source's facts in JSON, one after another, in the order of the index
// The index is written last and holds the hash of the facts, so a kill between the two is noticed.

/** Raise it with any change to the layout, or to what a field means. */
const VERSION = 3;

interface Index extends Omit<State, 'records'> {
  /** A list, as objects that are keyed by paths are slow to parse. */
  readonly records: readonly [file: string, record: SourceRecord, factBytes: number][];
  readonly factsHash: string;
}

/** Each source's facts as JSON, by path. */
export type EncodedFacts = ReadonlyMap<string, Buffer>;

/** A state from disk, with the way to its facts. */
export interface StoredState {
  readonly state: State;
  /** Undefined when the facts are damaged. To be called only under the lock. */
  readFacts(): EncodedFacts | undefined;
}

const states = new CheckedFiles<StoredState>();

const factsFile = ({ stateFile }: Store): string => `${stateFile}.facts`;

/** Undefined when the index is missing, damaged, or of a later version. */
export function readState(store: Store): StoredState | undefined {
  const readBytes = (): Buffer | undefined => (isFile(factsFile(store)) ? readFileSync(factsFile(store)) : undefined);
  const file = isFile(store.stateFile) ? store.stateFile : store.older.stateFile;
  return states.read(file, (bytes) => decodeState(bytes, readBytes, pathCodec(store.projectFolders)));
}

export function writeState(store: Store, state: State, facts: EncodedFacts): void {
  const encoded = encodeState(state, facts, pathCodec(store.projectFolders));
  writeAtomically(factsFile(store), encoded.facts);
  states.write(store.stateFile, { state, readFacts: () => facts }, encoded.index);
}

export function encodeState(
  state: State,
  factsByFile: EncodedFacts,
  { encode }: PathCodec,
): { index: Buffer; facts: Buffer } {
  const records: Index['records'][number][] = [];
  const parts: Buffer[] = [];
  state.records.forEach((record, file) => {
    const json = factsByFile.get(file);
    records.push([encode(file), { ...record, outputs: mapOutputs(record.outputs, encode) }, json?.length ?? 0]);
    if (json) parts.push(json);
  });
  const facts = Buffer.concat(parts);
  const index: Index = { ...mapPaths(state, encode), records, factsHash: hash(facts) };
  return { index: withHeader(VERSION, Buffer.from(JSON.stringify(index))), facts };
}

export function decodeState(
  bytes: Buffer,
  readBytes: () => Buffer | undefined,
  { decode }: PathCodec,
): StoredState | undefined {
  const { version, body } = withoutHeader(bytes) ?? {};
  if (body && (version === 1 || version === 2))
    return { state: fromOlderState(version, body), readFacts: () => new Map() };
  if (!body || version !== VERSION) return undefined;

  const { records: entries, factsHash, ...rest } = JSON.parse(body.toString()) as Index;
  const records = new Map<string, SourceRecord>();
  for (const [file, record] of entries)
    records.set(decode(file), { ...record, outputs: mapOutputs(record.outputs, decode) });
  let facts: EncodedFacts | undefined;
  return {
    state: { ...mapPaths(rest, decode), records },
    readFacts: () => (facts ??= splitFacts(readBytes(), factsHash, entries, decode)),
  };
}

function splitFacts(
  bytes: Buffer | undefined,
  expected: string,
  entries: Index['records'],
  decode: PathCodec['decode'],
): EncodedFacts | undefined {
  if (!bytes || hash(bytes) !== expected) return undefined;
  const facts = new Map<string, Buffer>();
  let start = 0;
  for (const [file, , factBytes] of entries)
    if (factBytes > 0) facts.set(decode(file), bytes.subarray(start, (start += factBytes)));
  return facts;
}

type MapPath = (file: string) => string;

const mapOutputs = (outputs: readonly Output[], map: MapPath): Output[] =>
  outputs.map(({ file, stamp }) => ({ file: map(file), stamp }));

/** Maps every path but those in the records. */
function mapPaths(state: Omit<State, 'records'>, map: MapPath): Omit<State, 'records'> {
  const byPath = <T>(values: Record<string, T>, mapValue = (value: T): T => value): Record<string, T> =>
    Object.fromEntries(Object.entries({ ...values }).map(([file, value]) => [map(file), mapValue(value)]));
  const { files, resources, lombokConfigs, contents, abis, manifests } = state.inputs;
  const inputs: Inputs = {
    ...state.inputs,
    files: byPath(files),
    resources: byPath(resources),
    lombokConfigs: byPath(lombokConfigs),
    contents: byPath(contents),
    abis: byPath(abis),
    manifests: byPath(manifests, (linked) => linked.map(map)),
  };
  return { ...state, inputs, shared: mapOutputs(state.shared, map) };
}
