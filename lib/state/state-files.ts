import { readFileSync } from 'node:fs';
import { hash } from '../system/hash.js';
import { isFile } from '../system/stat.js';
import { writeAtomically } from '../system/write.js';
import { CheckedFiles, withHeader, withoutHeader } from './checked-file.js';
import { fromVersion1 } from './older-states.js';
import type { SourceRecord, State } from '../model/state.js';
import type { Store } from './store.js';

// The state is an index, which every build needs, and the sources' facts, which a build with nothing to do never reads.

/** Raise it with any change to the layout, or to what a field means. */
const VERSION = 2;

type Entry = Omit<SourceRecord, 'facts'> & { file: string; factBytes: number };
export type Index = Omit<State, 'records'> & { records: Entry[]; factsHash: string };

/** Thrown by a record's `facts` when they are not those that the index was written with. */
export class DamagedFacts extends Error {}

const states = new CheckedFiles<State>();

const factsFile = ({ stateFile }: Store): string => `${stateFile}.facts`;

/** Undefined when the index is missing, damaged, or of a later version. Facts may be asked for only under the lock. */
export function readState(store: Store): State | undefined {
  const readFacts = (): Buffer | undefined => (isFile(factsFile(store)) ? readFileSync(factsFile(store)) : undefined);
  return states.read(store.stateFile, (bytes) => decodeState(bytes, readFacts));
}

export function writeState(store: Store, state: State): void {
  const { index, facts } = encodeState(state);
  writeAtomically(factsFile(store), facts);
  states.write(store.stateFile, state, index);
}

export function encodeState(state: State): { index: Buffer; facts: Buffer } {
  const records: Entry[] = [];
  const parts: Buffer[] = [];
  state.records.forEach(({ info, module, declares, outputs, facts }, file) => {
    const bytes = facts();
    records.push({ file, info, module, declares, outputs, factBytes: bytes.length });
    parts.push(bytes);
  });
  const facts = Buffer.concat(parts);
  const index: Index = { ...state, records, factsHash: hash(facts) };
  return { index: withHeader(VERSION, Buffer.from(JSON.stringify(index))), facts };
}

export function decodeState(bytes: Buffer, readFacts: () => Buffer | undefined): State | undefined {
  const { version, body } = withoutHeader(bytes) ?? {};
  if (body && version === VERSION) return assemble(JSON.parse(body.toString()) as Index, readFacts);
  const older = body && version === 1 ? fromVersion1(body) : undefined;
  return older && assemble(older.index, () => older.facts);
}

function assemble({ records: entries, factsHash, ...rest }: Index, readFacts: () => Buffer | undefined): State {
  let verified: Buffer | undefined;
  const verify = (): Buffer => {
    const bytes = readFacts();
    if (!bytes || hash(bytes) !== factsHash) throw new DamagedFacts();
    return bytes;
  };
  const records = new Map<string, SourceRecord>();
  let next = 0;
  for (const { file, info, module, declares, outputs, factBytes } of entries) {
    const start = next;
    const facts = (): Buffer => (verified ??= verify()).subarray(start, start + factBytes);
    records.set(file, { info, module, declares, outputs, facts });
    next += factBytes;
  }
  return { ...rest, records };
}
