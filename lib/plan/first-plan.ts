import { isSameClasspath } from '../model/inputs.js';
import { without } from '../model/layered-map.js';
import { fullPlan, needsCompiler, partialPlan, type Plan } from '../model/plan.js';
import { pathsOf } from '../model/source.js';
import { implicitSources, outputsOf, type SourceRecords } from '../model/state.js';
import type { Survey } from '../model/survey.js';
import { differingKeys, libraryChanges, type Change } from './changes.js';
import { isReordered, jarChanges } from './jars.js';
import { climb } from './ladder.js';
import { reconfigured } from './lombok.js';
import { sourcesWithInferredPermits } from './permits.js';
import { whyEditsMatter, whyFilesMatter, whyRevisionsMatter } from './processors.js';
import { chooseReading } from './reading.js';
import { findAffected } from './affected.js';
import { damageTo, whyStale } from './stale.js';

export interface PlanOptions {
  /** False when a class file would not stand in for its source. */
  readonly mayReadClasses: boolean;
}

/** What must be compiled before anything has been: the stale sources, and those that deletions and libraries affect. */
export function firstPlan(survey: Survey, { mayReadClasses }: PlanOptions): Plan {
  const { sources, inputs, history } = survey;
  if (history.kind === 'none') return fullPlan(history.reason);
  if (history.kind === 'unchanged') return partialPlan(new Map(), history.state.records, undefined);
  const { state, facts, touched, deleted } = history;
  const { processing } = state;
  if (state.distrusted !== undefined) return fullPlan(state.distrusted);
  const [input] = [
    ...differingKeys(state.inputs.settings, inputs.settings),
    ...differingKeys(state.inputs.files, inputs.files),
  ];
  if (input !== undefined) return fullPlan(`${input} changed`);
  if (
    state.untracked !== undefined
      ? !isSameClasspath(state.inputs, inputs)
      : processing && isReordered(state.inputs, inputs)
  )
    return fullPlan('the classpath changed');

  const records = without(state.records, deleted);
  const stale = reconfigured(sources, state.inputs, inputs);
  for (const source of touched) {
    const reason = whyStale(source, records.get(source.path), survey);
    if (reason) stale.set(source.path, reason);
  }
  const library = [...libraryChanges(state.inputs.library, inputs.library), ...jarChanges(state.inputs, inputs)];
  if (state.untracked !== undefined) {
    const isCurrent =
      stale.size + deleted.length + library.length === 0 &&
      !whyFilesMatter(survey, state) &&
      !damageTo(outputsOf(state), survey.outputs);
    return isCurrent ? partialPlan(stale, records, undefined) : fullPlan(state.untracked);
  }
  const implicit = staleImplicitSource(records, library, pathsOf(sources), survey);
  if (implicit !== undefined) return fullPlan(`${implicit}, which javac found by itself, needs compiling`);

  const revisions = deleted.map((file) => ({
    file,
    record: state.records.get(file),
    before: facts.get(file),
    after: undefined,
  }));
  const settled = new Set(stale.keys());
  const affected = findAffected({ revisions, libraryChanges: library, records, facts, settled, inputs });
  if (affected.kind === 'full') return affected;
  const plain = partialPlan(new Map([...affected.batch, ...stale]), records, processing);
  const reason =
    processing &&
    (whyFilesMatter(survey, state) ??
      whyRevisionsMatter(revisions, library, plain, facts) ??
      whyEditsMatter(touched, plain, facts));
  const plan = reason === undefined ? plain : climb(plain, { rung: 'processors', reason });
  // javac runs only for a batch, so a lone deletion needs one of these sources in it.
  const [sealed] = deleted.length > 0 ? sourcesWithInferredPermits(records) : [];
  if (sealed) return climb(plan.batch.size > 0 ? plan : { ...plan, batch: new Map([sealed]) }, { rung: 'all sources' });
  if (!needsCompiler(plan)) return plan;
  if (!mayReadClasses) return climb(plan, { rung: 'sources' });
  return chooseReading(plan, [...plan.batch.keys()], { records, processing, factsOf: (file) => facts.get(file) });
}

/** An implicit source cannot be put in a batch, as a clean build might not reach it. */
function staleImplicitSource(
  records: SourceRecords,
  library: readonly Change[],
  listed: ReadonlySet<string>,
  { outputs }: Survey,
): string | undefined {
  const changed = new Set(library.map(({ name }) => name));
  return implicitSources(records).find((file) => {
    const { declares = [], outputs: recorded = [] } = records.get(file) ?? {};
    return !listed.has(file) && (declares.some((name) => changed.has(name)) || damageTo(recorded, outputs));
  });
}
