import { hash } from '../system/hash.js';
import type { Stamp } from '../system/stamp.js';
import type { Index } from './state-files.js';
import type { Outputs, SourceRecord } from '../model/state.js';

type ByPath = Record<string, Stamp>;

interface Version1 extends Pick<Index, 'inputs' | 'opaque'> {
  shared: ByPath;
  records: [file: string, Omit<SourceRecord, 'facts' | 'outputs'> & { outputs: ByPath }, factBytes: number][];
}

/** Version 1 had a line of JSON, then the facts. Its stamps still tell our outputs from files written over them. */
export function fromVersion1(body: Buffer): { index: Index; facts: Buffer } {
  const end = body.indexOf('\n') + 1;
  const { records, shared, ...rest } = JSON.parse(body.toString('utf8', 0, end)) as Version1;
  const facts = body.subarray(end);
  const listed = (outputs: ByPath): Outputs => Object.entries(outputs).map(([file, stamp]) => ({ file, stamp }));
  const entries = records.map(([file, record, factBytes]) => ({
    ...record,
    file,
    factBytes,
    outputs: listed(record.outputs),
  }));
  return { index: { ...rest, shared: listed(shared), records: entries, factsHash: hash(facts) }, facts };
}
