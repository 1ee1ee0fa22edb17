import { regeneratedSources, type Compilation } from '../model/compilation.js';
import type { FactsOf, FactsTable } from '../model/facts.js';
import type { Inputs } from '../model/inputs.js';
import { withChanges, without } from '../model/layered-map.js';
import { runsProcessors, type PartialPlan } from '../model/plan.js';
import type { Processing } from '../model/processing.js';
import type { SourceRecords } from '../model/state.js';
import type { ChangeSet } from './changes.js';

/** All that is known of the task's sources, from the previous build and from the rounds since. */
export interface Knowledge {
  readonly records: SourceRecords;
  readonly factsOf: FactsOf;
  readonly processing: Processing | undefined;
}

/** One round of a build: a plan, what javac reported on it, and what that changes in the previous build's records. */
export interface Round extends ChangeSet, Knowledge {
  readonly plan: PartialPlan;
  readonly compilation: Compilation;
}

/** Compares a compilation with the previous build, whose facts are `facts`. */
export function roundOf(plan: PartialPlan, compilation: Compilation, facts: FactsTable, inputs: Inputs): Round {
  // When processors have run, a source that they did not generate again is gone.
  const generatedBefore = runsProcessors(plan) ? regeneratedSources(plan.records, compilation) : [];
  const revised = new Set([...compilation.records.keys(), ...generatedBefore]);
  return {
    plan,
    compilation,
    revisions: [...revised].map((file) => ({
      file,
      record: plan.records.get(file),
      before: facts.get(file),
      after: compilation.facts.get(file),
    })),
    libraryChanges: [],
    records: withChanges(without(plan.records, generatedBefore), compilation.records),
    facts,
    factsOf: (file) => compilation.facts.get(file) ?? facts.get(file),
    settled: revised,
    inputs,
    processing: compilation.processing,
  };
}
