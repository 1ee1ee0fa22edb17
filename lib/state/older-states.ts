import { noInputs } from '../model/inputs.js';
import type { SourceInfo } from '../model/source.js';
import type { Stamp } from '../model/stamp.js';
import type { Output, SourceRecord, State } from '../model/state.js';

interface OlderRecord<Outputs> {
  /** The source's info, which is null for an implicit source. */
  info: (Omit<SourceInfo, 'stamp'> & { stamp: Stamp | null }) | null;
  outputs: Outputs;
}

/** A state of version 1 is one line of this JSON, followed by the facts. */
interface Version1 {
  records: [file: string, OlderRecord<Record<string, Stamp>>][];
  shared: Record<string, Stamp>;
}

/** A state of version 2 is this JSON. Its facts are in a separate file. */
interface Version2 {
  records: (OlderRecord<Output[]> & { file: string })[];
  shared: Output[];
}

/**
 * Converts an earlier release's state into a distrusted one. That release reported other facts, so its state cannot
 * spare any compiling. It still says which outputs were written, and its stamps tell them from files written over them.
 */
export function fromOlderState(version: 1 | 2, body: Buffer): State {
  const { records, shared } = version === 1 ? asVersion2(body) : (JSON.parse(body.toString()) as Version2);
  const converted = records.map(({ file, info, outputs }): [string, SourceRecord] => [
    file,
    { info: info ? { ...info, stamp: info.stamp ?? undefined } : undefined, module: undefined, declares: [], outputs },
  ]);
  return {
    inputs: noInputs(),
    records: new Map(converted),
    shared,
    distrusted: 'the build state is from an earlier release',
  };
}

function asVersion2(body: Buffer): Version2 {
  const { records, shared } = JSON.parse(body.toString('utf8', 0, body.indexOf('\n'))) as Version1;
  const listed = (outputs: Record<string, Stamp>): Output[] =>
    Object.entries(outputs).map(([file, stamp]) => ({ file, stamp }));
  return {
    records: records.map(([file, { info, outputs }]) => ({ file, info, outputs: listed(outputs) })),
    shared: listed(shared),
  };
}
