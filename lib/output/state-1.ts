import type { Stamp } from '../files/stamp.js';
import type { Index, Outputs, SourceRecord } from './state.js';

type ByPath = Record<string, Stamp>;

interface Version1 extends Pick<Index, 'inputs' | 'opaque'> {
  shared: ByPath;
  records: [file: string, Omit<SourceRecord, 'facts' | 'outputs'> & { outputs: ByPath }, factBytes: number][];
}

/** Version 1 keyed outputs by their paths. Its stamps still tell our outputs from files written over them. */
export function fromVersion1(stored: unknown): Index {
  const { records, shared, ...rest } = stored as Version1;
  const listed = (outputs: ByPath): Outputs => Object.entries(outputs).map(([file, stamp]) => ({ file, stamp }));
  return {
    ...rest,
    shared: listed(shared),
    records: records.map(([file, record, factBytes]) => ({
      ...record,
      file,
      factBytes,
      outputs: listed(record.outputs),
    })),
  };
}
