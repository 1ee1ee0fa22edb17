import type { Compilation } from '../model/compilation.js';
import type { FactsOf, FactsTable } from '../model/facts.js';
import { withChanges, without } from '../model/layered-map.js';
import { fullPlan, isReadAsClass, type PartialPlan, type Plan } from '../model/plan.js';
import { generatedSources, isImplicit, type SourceRecords } from '../model/state.js';
import type { Survey } from '../model/survey.js';
import type { Revision } from './changes.js';
import { closesCircle } from './constants.js';
import { blamedNeighbours, isJudgedByFacts, readingSources, retry } from './failure.js';
import { readingAll } from './neighbours.js';
import { mayReorderPermits, reorderedNeighbours } from './permits.js';
import { whyRevisionsMatter } from './processors.js';
import { withReading } from './reading.js';
import { findAffected } from './affected.js';

/** Each round compiles the whole batch again, so a change that spreads further is quicker to compile in full. */
const MAX_ROUNDS = 6;

/** What to compile now that javac has reported on a plan. Undefined when its compilation stands, passed or failed. */
export function nextPlan(survey: Survey, plan: Plan, compilation: Compilation): Plan | undefined {
  const next = revise(survey, plan, compilation);
  if (next?.kind !== 'partial' || next.round <= MAX_ROUNDS) return next;
  // With processors, some of the rounds went into finding what they read.
  if (next.processing && plan.kind === 'partial' && !plan.readsAll)
    return readingAll({ ...next, round: MAX_ROUNDS - 2 });
  return fullPlan(`a change was still spreading after ${MAX_ROUNDS} rounds`);
}

function revise({ history, inputs }: Survey, plan: Plan, compilation: Compilation): Plan | undefined {
  if (plan.kind === 'full' || history.kind !== 'changed') return undefined;
  const { success, messages, untracked, processing } = compilation;
  const again = { ...plan, round: plan.round + 1, reason: undefined };
  if (!success && messages.some(({ isSyntaxError }) => isSyntaxError)) return undefined;
  if (!success && !isJudgedByFacts(plan, compilation)) return retry(again, compilation);
  if (untracked !== undefined) return fullPlan(untracked);
  // An annotation that another processor claims can keep javac from calling Lombok.
  if (!plan.processing !== !processing || !plan.processing?.lombok !== !processing?.lombok)
    return plan.processing && !plan.readsAll ? readingAll(again) : fullPlan('other processors take part than before');

  const { facts } = history;
  const { revisions, records } = revisionsIn(compilation, plan, facts);
  const settled = new Set(revisions.map(({ file }) => file));
  const { readsClasses } = plan;
  const factsOf: FactsOf = (file) => compilation.facts.get(file) ?? facts.get(file);
  if (readsClasses && closesCircle(revisions, records, factsOf)) return readingSources(again);
  const affected = findAffected({ revisions, libraryChanges: [], records, facts, settled, inputs });
  if (affected.kind === 'full') return affected;

  const batch = new Map([
    ...(plan.readsAll ? reorderedNeighbours(compilation, records) : []),
    ...(success ? [] : blamedNeighbours(plan, compilation)),
    ...affected.batch,
    ...plan.batch,
  ]);
  const hasGrown = batch.size > plan.batch.size;
  if (plan.readsAll) return hasGrown ? { ...again, batch } : undefined;
  // javac warns that an implicit source was not processed, but only when it is given all the others.
  const isImplicitNew =
    processing && [...compilation.records].some(([file, record]) => isImplicit(record) && !plan.records.has(file));
  if (isImplicitNew || (success && mayReorderPermits(revisions, records))) return readingAll({ ...again, batch });
  if (!readsClasses && !processing) return hasGrown ? { ...again, batch } : undefined;

  const reason = plan.runsProcessors
    ? undefined
    : (compilation.needsProcessors ?? whyRevisionsMatter(revisions, [], plan, facts));
  const next = withReading(
    { ...again, batch, reason, runsProcessors: plan.runsProcessors || reason !== undefined },
    [...batch.keys(), ...compilation.records.keys()],
    { records, processing, factsOf },
  );
  return hasGrown || !wasReadRightly(plan, next) ? next : undefined;
}

/** The sources that were compiled, and the program's records after that. */
function revisionsIn(
  compilation: Compilation,
  plan: PartialPlan,
  facts: FactsTable,
): { revisions: Revision[]; records: SourceRecords } {
  // When processors have run, a source that they did not generate again is gone.
  const former = new Set(plan.runsProcessors ? generatedSources(plan.records) : []);
  const records = withChanges(without(plan.records, former), compilation.records);
  const revisions = [...new Set([...compilation.records.keys(), ...former])].map((file) => ({
    file,
    record: plan.records.get(file),
    before: facts.get(file),
    after: compilation.facts.get(file),
  }));
  return { revisions, records };
}

const wasReadRightly = (plan: PartialPlan, next: PartialPlan): boolean =>
  !next.readsAll &&
  next.runsProcessors === plan.runsProcessors &&
  ![...next.readAsSource].some((file) => isReadAsClass(plan, file) && !plan.records.get(file)?.generated);
