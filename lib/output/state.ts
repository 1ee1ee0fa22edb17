import type { Facts } from '../facts.js';
import type { Stamp } from '../files/stamp.js';
import type { Inputs } from '../inputs/recorder.js';
import type { SourceInfo } from '../sources/source.js';
import { withHeader, withoutHeader } from './checked-file.js';

/** Stamps by absolute path. */
export type Outputs = Readonly<Record<string, Stamp>>;

export interface SourceRecord {
  /** Null for a source that javac found by itself. */
  readonly info: SourceInfo | null;
  readonly module: string;
  /** Its top-level classes. */
  readonly declares: readonly string[];
  readonly outputs: Outputs;
  /** JSON, parsed only when a change makes it matter. Empty when there are none. */
  readonly facts: Buffer;
}

/** What the last successful build with one set of options knew. */
export interface State {
  readonly inputs: Inputs;
  /** Why dependencies are unknown, so that any change compiles everything. Empty when they are known. */
  readonly opaque: string;
  readonly records: ReadonlyMap<string, SourceRecord>;
  /** Outputs that belong to no one source. */
  readonly shared: Outputs;
}

/** Raise it with any change to the layout, or to what a field means. */
const VERSION = 1;

type Index = Omit<State, 'records'> & { records: [string, Omit<SourceRecord, 'facts'>, factBytes: number][] };

/** One line of JSON that every build needs, then each source's facts. */
export function encodeState(state: State): Buffer {
  const entries = [...state.records];
  const index: Index = { ...state, records: entries.map(([file, { facts, ...rest }]) => [file, rest, facts.length]) };
  return withHeader(
    VERSION,
    Buffer.concat([Buffer.from(`${JSON.stringify(index)}\n`), ...entries.map(([, { facts }]) => facts)]),
  );
}

/** Undefined when it is damaged, or of another version. */
export function decodeState(bytes: Buffer): State | undefined {
  const { version, body } = withoutHeader(bytes) ?? {};
  if (version !== VERSION || !body) return undefined;
  let end = body.indexOf('\n') + 1;
  const index = JSON.parse(body.toString('utf8', 0, end)) as Index;
  const records = index.records.map(
    ([file, rest, length]) => [file, { ...rest, facts: body.subarray(end, (end += length)) }] as const,
  );
  return { ...index, records: new Map(records) };
}

export const encodeFacts = (facts: Facts | undefined): Buffer => Buffer.from(facts ? JSON.stringify(facts) : '');

export const factsOf = (record: SourceRecord | undefined): Facts | undefined =>
  record?.facts.length ? (JSON.parse(record.facts.toString()) as Facts) : undefined;

export function outputsOf({ records, shared }: State): Outputs {
  const all = { ...shared };
  for (const { outputs } of records.values()) Object.assign(all, outputs);
  return all;
}
