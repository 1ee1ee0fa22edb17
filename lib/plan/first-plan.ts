import { isSameClasspath, type Inputs } from '../model/inputs.js';
import { without } from '../model/layered-map.js';
import { asMember } from '../model/names.js';
import { fullPlan, needsCompiler, partialPlan, type PartialPlan, type Plan } from '../model/plan.js';
import { pathsOf } from '../model/source.js';
import { implicitSources, outputsOf, type SourceRecords } from '../model/state.js';
import type { Survey } from '../model/survey.js';
import { differingKeys, libraryChanges, type Change } from './changes.js';
import { isReordered, jarChanges } from './jars.js';
import { climb } from './ladder.js';
import { sourcesWithChangedConfig } from './lombok.js';
import { sourcesWithInferredPermits } from './permits.js';
import { needForEdits, needForFiles, needForNewSources, needForRevisions, whyFilesMatter } from './processors.js';
import { chooseReading } from './reading.js';
import { findAffected } from './affected.js';
import { damageTo, whyStale } from './stale.js';

/** What planning needs to know of the task's options. */
interface PlanOptions {
  /**
   * Whether javac may read class files in place of neighbours. With `--enable-preview`, they would draw extra warnings.
   */
  readonly mayReadClasses: boolean;
}

/**
 * Returns the plan for a build's first round. Its batch holds the stale sources, and those that deletions and changed
 * libraries affect. Which sources an edit affects is known only once it is compiled, so `nextPlan` adds those.
 */
export function firstPlan(survey: Survey, { mayReadClasses }: PlanOptions): Plan {
  const { sources, inputs, history } = survey;
  if (history.kind === 'none') return fullPlan(history.reason);
  if (history.kind === 'unchanged') return partialPlan(new Map(), history.state.records, undefined);
  const { state, facts, touched, deleted } = history;
  const { processing } = state;
  if (state.distrusted !== undefined) return fullPlan(state.distrusted);
  const input =
    differingKeys(state.inputs.settings, inputs.settings)[0] ?? differingKeys(state.inputs.files, inputs.files)[0];
  if (input !== undefined) return fullPlan(`${input} changed`);
  // Jars are usually compared class by class. That takes tracked dependencies, and misses a new order of processors.
  const classpathAffectsAll =
    state.untracked !== undefined
      ? !isSameClasspath(state.inputs, inputs)
      : processing && isReordered(state.inputs, inputs);
  if (classpathAffectsAll) return fullPlan('the classpath changed');

  const records = without(state.records, deleted);
  const stale = sourcesWithChangedConfig(sources, state.inputs, inputs);
  for (const source of touched) {
    const reason = whyStale(source, records.get(source.path), survey);
    if (reason) stale.set(source.path, reason);
  }
  const library = changesOnPaths(state.inputs, inputs);
  // Without known dependencies, the only choice is between compiling nothing and compiling everything.
  if (state.untracked !== undefined) {
    const isCurrent =
      stale.size + deleted.length + library.length === 0 &&
      !whyFilesMatter(survey, state) &&
      !damageTo(outputsOf(state), survey.outputs);
    return isCurrent ? partialPlan(stale, records, undefined) : fullPlan(state.untracked);
  }
  const implicit = staleImplicitSource(records, library, survey);
  if (implicit !== undefined) return fullPlan(`${implicit}, which javac found by itself, needs compiling`);

  const revisions = deleted.map((file) => ({
    file,
    record: state.records.get(file),
    before: facts.get(file),
    after: undefined,
  }));
  const settled = new Set(stale.keys());
  const changeSet = { revisions, libraryChanges: library, records, facts, settled, inputs };
  const affected = findAffected(changeSet);
  if (affected.kind === 'full') return affected;
  const idlePlan = partialPlan(new Map([...affected.batch, ...stale]), records, processing);
  // The last need that adds anything gives the reason for the log.
  const needs = processing
    ? [
        needForNewSources(touched, idlePlan),
        needForEdits(touched, idlePlan, facts),
        needForRevisions(changeSet, idlePlan),
        needForFiles(survey, state, idlePlan),
      ]
    : [];
  const plan = needs.reduce<PartialPlan>((lower, need) => climb(lower, need), idlePlan);
  // A deletion can reorder an inferred permits list (see permits.ts). javac runs only for a batch, so if nothing else
  // is to be compiled, the batch gets one source that has such a list.
  const [sealed] = deleted.length > 0 ? sourcesWithInferredPermits(records) : [];
  if (sealed) return climb(plan.batch.size > 0 ? plan : { ...plan, batch: new Map([sealed]) }, { rung: 'all sources' });
  if (!needsCompiler(plan)) return plan;
  if (!mayReadClasses) return climb(plan, { rung: 'sources' });
  return chooseReading(plan, [...plan.batch.keys()], { records, processing, factsOf: (file) => facts.get(file) });
}

/**
 * Returns how the classes in folders and jars changed. A member class also counts as a member of its outer class, since
 * javac may read its file only to reject it, for a source that uses no more than the outer class and the name.
 */
function changesOnPaths(before: Inputs, now: Inputs): Change[] {
  const changes = [...libraryChanges(before.library, now.library), ...jarChanges(before, now)];
  const outerChanges = changes.flatMap(({ name, cause }): Change[] => {
    const { outer, member } = asMember(name) ?? {};
    return outer && member
      ? [{ name: outer, kind: 'changed', shape: false, contract: false, members: [member], cause }]
      : [];
  });
  return [...changes, ...outerChanges];
}

/**
 * Returns an implicit source that changed, or whose outputs are damaged. It cannot simply be put in a batch, as a clean
 * build might no longer reach it.
 */
function staleImplicitSource(records: SourceRecords, library: readonly Change[], survey: Survey): string | undefined {
  const listed = pathsOf(survey.sources);
  const changed = new Set(library.map(({ name }) => name));
  return implicitSources(records).find((file) => {
    const { declares = [], outputs = [] } = records.get(file) ?? {};
    return !listed.has(file) && (declares.some((name) => changed.has(name)) || damageTo(outputs, survey.outputs));
  });
}
