import type { Compilation, StagedFile } from '../model/compilation.js';
import { runsProcessors, type Plan } from '../model/plan.js';
import type { Stamps } from '../model/stamp.js';
import { isEqual, type NewStamps, type Output, type State } from '../model/state.js';
import type { Recheck, Survey } from '../model/survey.js';
import type { EncodedFacts } from '../state/snapshot.js';

/** A compilation that passed, with the look at the disk that followed it. */
export type CheckedCompilation = Compilation & Recheck;

/** The state after this build, but for the outputs of the compilation, which have no stamps until they are in place. */
export function nextState(survey: Survey, plan: Plan, compilation: CheckedCompilation | undefined): State {
  const { sources, absent, outputs, history } = survey;
  const records = new Map(plan.kind === 'partial' && sources.length > 0 ? plan.records : []);
  const isRegenerated = compilation !== undefined && runsProcessors(plan);
  // A record that stays must stay the same object, by which the journal knows it.
  records.forEach((record, file) => {
    const restamped = restamp(record.outputs, outputs);
    if (record.generated && isRegenerated) records.delete(file);
    else if (restamped !== record.outputs) records.set(file, { ...record, outputs: restamped });
  });
  for (const { path: file, info } of sources) {
    const record = records.get(file);
    if (!record?.info || isEqual(record.info, info)) continue;
    // Until an absent source is compiled, its classes stem from what the stream once delivered.
    records.set(file, { ...record, info: absent.has(file) ? { ...record.info, stamp: info.stamp } : info });
  }
  const last = records.size > 0 && !isRegenerated ? history.state : undefined;
  const shared = restamp(last?.shared ?? [], outputs);
  if (!compilation)
    return { inputs: survey.inputs, records, shared, untracked: last?.untracked, processing: last?.processing };

  compilation.records.forEach((record, file) => records.set(file, record));
  // The compiler may have read either version of a file that changed, so it counts as changed even if changed back.
  for (const file of compilation.changedSources) {
    const record = records.get(file);
    if (record) records.set(file, { ...record, isDistrusted: true });
  }
  const { inputs, untracked, processing, changedInput } = compilation;
  return { inputs, records, shared, untracked, processing, distrusted: changedInput && `${changedInput} changed` };
}

/** Gives the compiled sources their outputs. */
export function withOutputs(state: State, staged: readonly StagedFile[], stamps: Stamps): State {
  const bySource = new Map<string | undefined, Output[]>();
  for (const { source, to } of staged) {
    const [outputs, stamp] = [bySource.get(source) ?? [], stamps.get(to)];
    if (stamp) outputs.push({ file: to, stamp });
    bySource.set(source, outputs);
  }
  const records = new Map(state.records);
  for (const [file = '', outputs] of bySource) {
    const record = records.get(file);
    if (record) records.set(file, { ...record, outputs });
  }
  return { ...state, records, shared: bySource.get(undefined) ?? state.shared };
}

/** The compilation's facts, and the stored ones of the sources that it left alone. */
export function nextFacts({ records }: State, { history }: Survey, compilation: Compilation | undefined): EncodedFacts {
  const facts = new Map(history.kind === 'changed' ? history.facts.stored : []);
  for (const file of compilation?.records.keys() ?? []) {
    const fresh = compilation?.facts.get(file);
    if (fresh) facts.set(file, Buffer.from(JSON.stringify(fresh)));
    else facts.delete(file);
  }
  facts.forEach((_json, file) => records.has(file) || facts.delete(file));
  return facts;
}

function restamp(outputs: readonly Output[], stamps: NewStamps): readonly Output[] {
  const current = (output: Output): Output['stamp'] => stamps.get(output.file) ?? output.stamp;
  if (stamps.size === 0 || outputs.every((output) => current(output) === output.stamp)) return outputs;
  return outputs.map((output) => ({ file: output.file, stamp: current(output) }));
}
