import type { Facts } from '../facts.js';
import type { Stamp } from '../files/stamp.js';
import type { Inputs } from '../inputs/recorder.js';
import type { SourceInfo } from '../sources/source.js';
import { CheckedFiles, withHeader, withoutHeader } from './checked-file.js';
import { fromVersion1 } from './state-1.js';
import type { Store } from './store.js';

export interface Stamped {
  readonly file: string;
  readonly stamp: Stamp;
}

/** A list, as objects that are keyed by paths are slow to parse. */
export type Outputs = readonly Stamped[];

/** By absolute path. */
export type Stamps = ReadonlyMap<string, Stamp>;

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
const VERSION = 2;

type Entry = Omit<SourceRecord, 'facts'> & { file: string; factBytes: number };
export type Index = Omit<State, 'records'> & { records: Entry[] };

const states = new CheckedFiles<State>();

/** Undefined when it is missing, damaged, or of a later version. */
export const readState = ({ stateFile }: Store): State | undefined => states.read(stateFile, decodeState);

export const writeState = ({ stateFile }: Store, state: State): void =>
  states.write(stateFile, state, encodeState(state));

/** One line of JSON that every build needs, then each source's facts. */
export function encodeState(state: State): Buffer {
  const records: Entry[] = [];
  const allFacts: Buffer[] = [];
  state.records.forEach(({ info, module, declares, outputs, facts }, file) => {
    records.push({ file, info, module, declares, outputs, factBytes: facts.length });
    allFacts.push(facts);
  });
  const index: Index = { ...state, records };
  return withHeader(VERSION, [Buffer.from(`${JSON.stringify(index)}\n`), ...allFacts]);
}

export function decodeState(bytes: Buffer): State | undefined {
  const { version, body } = withoutHeader(bytes) ?? {};
  if (!body || (version !== VERSION && version !== 1)) return undefined;
  let end = body.indexOf('\n') + 1;
  const stored: unknown = JSON.parse(body.toString('utf8', 0, end));
  const index = version === 1 ? fromVersion1(stored) : (stored as Index);
  const records = new Map<string, SourceRecord>();
  for (const { file, info, module, declares, outputs, factBytes } of index.records)
    records.set(file, { info, module, declares, outputs, facts: body.subarray(end, (end += factBytes)) });
  return { ...index, records };
}

export const encodeFacts = (facts: Facts | undefined): Buffer => Buffer.from(facts ? JSON.stringify(facts) : '');

export const factsOf = (record: SourceRecord | undefined): Facts | undefined =>
  record?.facts.length ? (JSON.parse(record.facts.toString()) as Facts) : undefined;

export function outputsOf({ records, shared }: State): Outputs {
  const all = [...shared];
  for (const { outputs } of records.values()) outputs.forEach((output) => all.push(output));
  return all;
}

export const filesOf = (outputs: Outputs): string[] => outputs.map(({ file }) => file);

/** The sources that javac found by itself. */
export function foundSources(records: State['records']): string[] {
  const files: string[] = [];
  records.forEach(({ info }, file) => info === null && files.push(file));
  return files;
}
