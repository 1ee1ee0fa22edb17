import type { Compilation, StagedFile } from '../model/compilation.js';
import { groupBy } from '../model/group-by.js';
import { changedKeys, withChanges, without } from '../model/layered-map.js';
import { runsProcessors, type Plan } from '../model/plan.js';
import type { Stamps } from '../model/stamp.js';
import {
  generatedSources,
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

/** A compilation that passed, with the look at the disk that followed it. */
export type CheckedCompilation = Compilation & Recheck;

/** The state after this build, but for the outputs of the compilation, which have no stamps until they are in place. */
export function nextState(survey: Survey, plan: Plan, compilation: CheckedCompilation | undefined): State {
  const { sources, outputs, history } = survey;
  const isRegenerated = compilation !== undefined && runsProcessors(plan);
  const known =
    plan.kind === 'partial' && sources.length > 0 ? restamped(plan.records, survey) : new Map<string, never>();
  const kept = without(known, isRegenerated ? generatedSources(known) : []);
  const last = kept.size > 0 && !isRegenerated ? history.state : undefined;
  const shared = restamp(last?.shared ?? [], outputs);
  if (!compilation) {
    const { foundInPlace, untracked, processing } = last ?? {};
    return { inputs: survey.inputs, records: kept, shared, foundInPlace, untracked, processing };
  }

  // The compiler may have read either version of a file that changed, so it counts as changed even if changed back.
  const records = amended(withChanges(kept, compilation.records), compilation.changedSources, () => ({
    isDistrusted: true,
  }));
  const { inputs, untracked, processing, changedInput } = compilation;
  const foundInPlace = last ? last.foundInPlace : sharedFileInPlace(compilation.staged, survey);
  const distrusted = changedInput && `${changedInput} changed`;
  return { inputs, records, shared, foundInPlace, untracked, processing, distrusted };
}

/** The records, with the survey's stamps. One that stays must stay the same object, by which the journal knows it. */
function restamped(records: SourceRecords, { absent, outputs, history }: Survey): SourceRecords {
  const changes = new Map<string, SourceRecord>();
  if (outputs.size > 0) {
    records.forEach((record, file) => {
      const current = restamp(record.outputs, outputs);
      if (current !== record.outputs) changes.set(file, { ...record, outputs: current });
    });
  }
  for (const { path: file, info } of history.kind === 'changed' ? history.touched : []) {
    const record = changes.get(file) ?? records.get(file);
    if (!record?.info || isEqual(record.info, info)) continue;
    // Until an absent source is compiled, its classes stem from what the stream once delivered.
    changes.set(file, { ...record, info: absent.has(file) ? { ...record.info, stamp: info.stamp } : info });
  }
  return withChanges(records, changes);
}

/** Gives the compiled sources their outputs. */
export function withOutputs(state: State, staged: readonly StagedFile[], stamps: Stamps): State {
  const bySource = groupBy(staged, ({ source }) => source);
  const outputsOf = (source: string | undefined): Output[] | undefined =>
    bySource.get(source)?.flatMap(({ to: file }) => {
      const stamp = stamps.get(file);
      return stamp ? [{ file, stamp }] : [];
    });
  const sources = [...bySource.keys()].filter((source) => source !== undefined);
  const records = amended(state.records, sources, (source) => ({ outputs: outputsOf(source) }));
  return { ...state, records, shared: outputsOf(undefined) ?? state.shared };
}

/** The compilation's facts, and the stored ones of the sources that it left alone. */
export function nextFacts({ records }: State, { history }: Survey, compilation: Compilation | undefined): EncodedFacts {
  const gone = history.state ? changedKeys(history.state.records, records).filter((file) => !records.has(file)) : [];
  const fresh = [...(compilation?.records.keys() ?? [])].map((file) => {
    const facts = compilation?.facts.get(file);
    return [file, facts && Buffer.from(JSON.stringify(facts))] as const;
  });
  return withChanges(
    without(history.kind === 'changed' ? history.facts.stored : new Map<string, never>(), gone),
    fresh,
  );
}

function amended(
  records: SourceRecords,
  files: Iterable<string>,
  fieldsOf: (file: string) => Partial<SourceRecord>,
): SourceRecords {
  return withChanges(
    records,
    [...files].map((file) => {
      const record = records.get(file);
      return [file, record && { ...record, ...fieldsOf(file) }];
    }),
  );
}

function restamp(outputs: readonly Output[], stamps: NewStamps): readonly Output[] {
  const current = (output: Output): Output['stamp'] => stamps.get(output.file) ?? output.stamp;
  if (stamps.size === 0 || outputs.every((output) => current(output) === output.stamp)) return outputs;
  return outputs.map((output) => ({ file: output.file, stamp: current(output) }));
}
