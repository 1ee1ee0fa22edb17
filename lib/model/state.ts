import type { Facts } from './facts.js';
import type { Stamp } from '../system/stamp.js';
import type { Inputs } from '../survey/inputs/recorder.js';
import type { SourceInfo } from './source.js';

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
  /** JSON, read and parsed only when a change makes it matter. Empty when there are none. */
  readonly facts: () => Buffer;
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

export function encodeFacts(facts: Facts | undefined): SourceRecord['facts'] {
  const bytes = Buffer.from(facts ? JSON.stringify(facts) : '');
  return () => bytes;
}

export function factsOf(record: SourceRecord | undefined): Facts | undefined {
  const bytes = record?.facts();
  return bytes?.length ? (JSON.parse(bytes.toString()) as Facts) : undefined;
}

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
