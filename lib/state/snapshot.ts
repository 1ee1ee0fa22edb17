import type { SourceRecord, State } from '../model/state.js';
import { hash } from '../system/hash.js';
import { withHeader, withoutHeader } from './checked-file.js';
import { fromOlderState } from './older-states.js';
import { mapParts, mapRecord } from './portable-state.js';
import type { PathCodec } from './portable.js';

// A snapshot of a state is two files, so that a build with nothing to do never reads the larger one:
//   the index  a checked file (checked-file.ts) whose body is an Index in JSON, with portable paths (portable.ts)
//   the facts  each source's facts in JSON, one after another, in the order of the index
// The index is written last and holds the hash of the facts, so a kill between the two is noticed.

/**
 * The format's version. Raise it with any change to the layout of the snapshot or journal, or to what a field means.
 * What the worker reports is exempt: a state from another worker leads to a full build, which uses none of that.
 */
const VERSION = 3;

interface Index extends Omit<State, 'records'> {
  /** The records are stored as a list, because objects that are keyed by paths are slow to parse. */
  readonly records: readonly [file: string, record: SourceRecord, factBytes: number][];
  readonly factsHash: string;
}

/** Each source's facts as JSON, by path. */
export type EncodedFacts = ReadonlyMap<string, Buffer>;

/** A state that was read from disk. Its facts are read only on demand. */
export interface StoredState {
  readonly state: State;
  /** Returns the facts, or undefined if they are damaged. The caller must hold the lock. */
  readFacts(): EncodedFacts | undefined;
}

/** Returns the bytes of a snapshot's two files. */
export function encodeState(
  state: State,
  factsByFile: EncodedFacts,
  { encode }: PathCodec,
): { index: Buffer; facts: Buffer } {
  const records: Index['records'][number][] = [];
  const parts: Buffer[] = [];
  state.records.forEach((record, file) => {
    const json = factsByFile.get(file);
    records.push([...mapRecord(file, record, encode), json?.length ?? 0]);
    if (json) parts.push(json);
  });
  const facts = Buffer.concat(parts);
  const index: Index = { ...mapParts(state, encode), records, factsHash: hash(facts) };
  return { index: withHeader(VERSION, Buffer.from(JSON.stringify(index))), facts };
}

/**
 * Decodes the bytes of an index. Returns undefined if they are damaged or of an unknown version. `readBytes` reads the
 * file of facts, and is called only when they are needed.
 */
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
  for (const [file, record] of entries) records.set(...mapRecord(file, record, decode));
  const splitFacts = (allFacts: Buffer | undefined): EncodedFacts | undefined => {
    if (!allFacts || hash(allFacts) !== factsHash) return undefined;
    const factsByFile = new Map<string, Buffer>();
    let start = 0;
    for (const [file, , factBytes] of entries) {
      if (factBytes > 0) factsByFile.set(decode(file), allFacts.subarray(start, start + factBytes));
      start += factBytes;
    }
    return factsByFile;
  };
  let facts: EncodedFacts | undefined;
  return { state: { ...mapParts(rest, decode), records }, readFacts: () => (facts ??= splitFacts(readBytes())) };
}
