import { NO_STAMP, type Stamp } from '../files/stamp.js';
import type { Outputs, SourceRecord, State } from '../output/state.js';
import type { Done, Found } from './commit.js';

const NO_RECORD: SourceRecord = { info: null, module: '', declares: [], outputs: {}, facts: Buffer.alloc(0) };

/** The state after this build, before its outputs are in place and have stamps. */
export function draftState(
  { state, members, inputs, outputs }: Found,
  { records, compilation, staged = [] }: Done,
): State {
  const fresh = new Map<string, Record<string, Stamp>>();
  for (const { source, to } of staged) fresh.set(source, Object.assign(fresh.get(source) ?? {}, { [to]: NO_STAMP }));

  const next = new Map(records);
  for (const { path: file, info } of members.sources) {
    const record = records.get(file) ?? NO_RECORD;
    // Until an absent source is compiled, its classes stem from what the stream once delivered.
    const isAsDelivered = members.absent.has(file) && record.info && !compilation?.compiled.has(file);
    next.set(file, { ...record, info: isAsDelivered ? { ...record.info, stamp: info.stamp } : info });
  }
  for (const [file, record] of next)
    next.set(file, { ...record, outputs: fresh.get(file) ?? restamped(record.outputs, outputs) });

  if (members.sources.length === 0) return { inputs, opaque: '', records: next, shared: {} };
  if (!compilation?.isComplete)
    return { inputs, opaque: state?.opaque ?? '', records: next, shared: restamped(state?.shared ?? {}, outputs) };
  const opaque = compilation.opaque || (fresh.has('') ? 'the compiler wrote files that belong to no source' : '');
  return { inputs, opaque, records: next, shared: fresh.get('') ?? {} };
}

export function withStamps(state: State, stamps: Outputs): State {
  const records = [...state.records].map(
    ([file, record]) => [file, { ...record, outputs: restamped(record.outputs, stamps) }] as const,
  );
  return { ...state, records: new Map(records), shared: restamped(state.shared, stamps) };
}

/** Whether writing the state would store nothing new. */
export function isSame(state: State, before: State | undefined): boolean {
  const index = ({ inputs, records, shared }: State): string =>
    JSON.stringify([inputs, shared, [...records].map(([file, { info, outputs }]) => [file, info, outputs])]);
  return before !== undefined && index(state) === index(before);
}

const restamped = (outputs: Outputs, stamps: Outputs): Outputs =>
  Object.fromEntries(Object.entries(outputs).map(([file, stamp]) => [file, stamps[file] ?? stamp]));
