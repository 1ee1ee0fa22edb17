import { NO_STAMP } from '../system/stamp.js';
import { encodeFacts, type Outputs, type SourceRecord, type Stamped, type Stamps, type State } from '../model/state.js';
import type { Done, Found } from './publish.js';

// What has not changed keeps its identity here, which makes an unchanged state quick to recognise.

const NO_RECORD: SourceRecord = { info: null, module: '', declares: [], outputs: [], facts: encodeFacts(undefined) };

/** The state after this build, before its outputs are in place and have stamps. */
export function draftState(
  { state, members, inputs, outputs }: Found,
  { records, compilation, staged = [] }: Done,
): State {
  const fresh = new Map<string, Stamped[]>();
  for (const { source, to } of staged) {
    const files = fresh.get(source) ?? [];
    files.push({ file: to, stamp: NO_STAMP });
    fresh.set(source, files);
  }

  const next = new Map(records);
  for (const { path: file, info } of members.sources) {
    const record = records.get(file) ?? NO_RECORD;
    if (record.info === info) continue;
    // Until an absent source is compiled, its classes stem from what the stream once delivered.
    const isAsDelivered = members.absent.has(file) && record.info && !compilation?.compiled.has(file);
    next.set(file, { ...record, info: isAsDelivered ? { ...record.info, stamp: info.stamp } : info });
  }
  next.forEach((record, file) =>
    next.set(file, withOutputs(record, fresh.get(file) ?? restamped(record.outputs, outputs))),
  );

  if (members.sources.length === 0) return { inputs, opaque: '', records: next, shared: [] };
  if (!compilation?.isComplete)
    return { inputs, opaque: state?.opaque ?? '', records: next, shared: restamped(state?.shared ?? [], outputs) };
  const opaque = compilation.opaque || (fresh.has('') ? 'the compiler wrote files that belong to no source' : '');
  return { inputs, opaque, records: next, shared: fresh.get('') ?? [] };
}

export function withStamps(state: State, stamps: Stamps): State {
  if (stamps.size === 0) return state;
  const records = new Map<string, SourceRecord>();
  state.records.forEach((record, file) => records.set(file, withOutputs(record, restamped(record.outputs, stamps))));
  return { ...state, records, shared: restamped(state.shared, stamps) };
}

/** Whether writing the state would store nothing new. */
export function isSame(state: State, before: State | undefined): boolean {
  if (before?.records.size !== state.records.size) return false;
  const isEqual = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);
  let isUnchanged = isEqual(state.inputs, before.inputs) && isEqual(state.shared, before.shared);
  state.records.forEach(({ info, outputs }, file) => {
    const old = before.records.get(file);
    isUnchanged &&= isEqual(info, old?.info) && isEqual(outputs, old?.outputs);
  });
  return isUnchanged;
}

const withOutputs = (record: SourceRecord, outputs: Outputs): SourceRecord =>
  outputs === record.outputs ? record : { ...record, outputs };

function restamped(outputs: Outputs, stamps: Stamps): Outputs {
  const current = (output: Stamped): Stamped['stamp'] => stamps.get(output.file) ?? output.stamp;
  if (outputs.every((output) => current(output) === output.stamp)) return outputs;
  return outputs.map((output) => ({ file: output.file, stamp: current(output) }));
}
