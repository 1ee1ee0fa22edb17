import { regeneratedSources, type Compilation, type StagedFile } from '../model/compilation.js';
import { groupBy } from '../model/group-by.js';
import { changedKeys, withChanges, without } from '../model/layered-map.js';
import { runsProcessors, type Plan } from '../model/plan.js';
import type { Stamps } from '../model/stamp.js';
import {
  isEqual,
  type NewStamps,
  type Output,
  type SourceRecord,
  type SourceRecords,
  type State,
} from '../model/state.js';
import type { Recheck, Survey } from '../model/survey.js';
import type { EncodedFacts } from '../state/snapshot.js';
import { sharedFileInPlace } from './originals.js';

/** A successful compilation, with the result of the second look at the disk that followed it. */
export type CheckedCompilation = Compilation & Recheck;

/**
 * Returns the state after this build. It lacks the compilation's outputs, which have no stamps until they are
 * published.
 */
export function nextState(survey: Survey, plan: Plan, compilation: CheckedCompilation | undefined): State {
  const { sources, outputs, history } = survey;
  const isRegenerated = compilation !== undefined && runsProcessors(plan);
  const previousRecords =
    plan.kind === 'partial' && sources.length > 0 ? restampRecords(plan.records, survey) : new Map<string, never>();
  const kept = without(previousRecords, isRegenerated ? regeneratedSources(previousRecords, compilation) : []);
  const carriedOver = kept.size > 0 && !isRegenerated ? history.state : undefined;
  const shared = restampOutputs(carriedOver?.shared ?? [], outputs);
  if (!compilation) {
    const { foundInPlace, untracked, processing } = carriedOver ?? {};
    return { inputs: survey.inputs, records: kept, shared, foundInPlace, untracked, processing };
  }

  // The compiler may have read either version of a file that changed, so it counts as changed even if changed back.
  const records = amendRecords(withChanges(kept, compilation.records), compilation.changedSources, () => ({
    isDistrusted: true,
  }));
  const { inputs, untracked, processing, changedInput } = compilation;
  const foundInPlace = carriedOver ? carriedOver.foundInPlace : sharedFileInPlace(compilation.staged, survey);
  const distrusted = changedInput && `${changedInput} changed`;
  return { inputs, records, shared, foundInPlace, untracked, processing, distrusted };
}

/**
 * Returns the records with the survey's stamps. An unchanged record must stay the same object, because the journal
 * compares records by identity.
 */
function restampRecords(records: SourceRecords, { absent, outputs, history }: Survey): SourceRecords {
  const changes = new Map<string, SourceRecord>();
  if (outputs.size > 0) {
    records.forEach((record, file) => {
      const current = restampOutputs(record.outputs, outputs);
      if (current !== record.outputs) changes.set(file, { ...record, outputs: current });
    });
  }
  const touched = history.kind === 'changed' ? history.touched : [];
  for (const { path: file, info } of touched) {
    const record = changes.get(file) ?? records.get(file);
    if (!record?.info || isEqual(record.info, info)) continue;
    // Until an absent source is compiled, its classes stem from what the stream once delivered.
    changes.set(file, { ...record, info: absent.has(file) ? { ...record.info, stamp: info.stamp } : info });
  }
  return withChanges(records, changes);
}

/** Returns the state with the staged files as the outputs of their sources, or as its shared outputs. */
export function withOutputs(state: State, staged: readonly StagedFile[], stamps: Stamps): State {
  const bySource = groupBy(staged, ({ source }) => source);
  const outputsOf = (source: string | undefined): Output[] | undefined =>
    bySource.get(source)?.flatMap(({ to: file }) => {
      const stamp = stamps.get(file);
      return stamp ? [{ file, stamp }] : [];
    });
  const sources = [...bySource.keys()].filter((source) => source !== undefined);
  const records = amendRecords(state.records, sources, (source) => ({ outputs: outputsOf(source) }));
  return { ...state, records, shared: outputsOf(undefined) ?? state.shared };
}

/** Returns the facts for the next state: the compilation's, and the stored ones of the sources that it left alone. */
export function nextFacts({ records }: State, { history }: Survey, compilation: Compilation | undefined): EncodedFacts {
  const removed = history.state ? changedKeys(history.state.records, records).filter((file) => !records.has(file)) : [];
  const compiled = [...(compilation?.records.keys() ?? [])].map((file) => {
    const facts = compilation?.facts.get(file);
    return [file, facts && Buffer.from(JSON.stringify(facts))] as const;
  });
  const stored = history.kind === 'changed' ? history.facts.stored : new Map<string, never>();
  return withChanges(without(stored, removed), compiled);
}

/** Returns the records with some fields replaced in those of `files`. */
function amendRecords(
  records: SourceRecords,
  files: Iterable<string>,
  fieldsOf: (file: string) => Partial<SourceRecord>,
): SourceRecords {
  const amended = [...files].map((file) => {
    const record = records.get(file);
    return [file, record && { ...record, ...fieldsOf(file) }] as const;
  });
  return withChanges(records, amended);
}

/** Returns the outputs with their new stamps, or the same array if no stamp changed. */
function restampOutputs(outputs: readonly Output[], stamps: NewStamps): readonly Output[] {
  const current = (output: Output): Output['stamp'] => stamps.get(output.file) ?? output.stamp;
  if (stamps.size === 0 || outputs.every((output) => current(output) === output.stamp)) return outputs;
  return outputs.map((output) => ({ file: output.file, stamp: current(output) }));
}
