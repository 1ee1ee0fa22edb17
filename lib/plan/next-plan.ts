import type { Compilation } from '../model/compilation.js';
import type { Facts, FactsTable } from '../model/facts.js';
import { fullPlan, type PartialPlan, type Plan } from '../model/plan.js';
import { generatedSources } from '../model/state.js';
import type { Survey } from '../model/survey.js';
import { classChanges, type Revision } from './changes.js';
import { blamedNeighbours, linksConstants, readingAll, withReading } from './neighbours.js';
import { mayReorderPermits, reorderedNeighbours } from './permits.js';
import { whyChangesMatter, whyRevisionMatters } from './processors.js';
import { spread } from './spread.js';

/** Each round compiles the whole batch again, so a change that spreads further is quicker to compile in full. */
const MOST_ROUNDS = 6;

/** What to compile now that javac has reported on a plan. Undefined when its compilation stands, passed or failed. */
export function nextPlan(survey: Survey, plan: Plan, compilation: Compilation): Plan | undefined {
  const next = revise(survey, plan, compilation);
  return next?.kind === 'partial' && next.round > MOST_ROUNDS
    ? fullPlan(`a change was still spreading after ${MOST_ROUNDS} rounds`)
    : next;
}

function revise({ history, inputs }: Survey, plan: Plan, compilation: Compilation): Plan | undefined {
  if (plan.kind === 'full' || history.kind !== 'changed') return undefined;
  const again = { ...plan, round: plan.round + 1, reason: undefined };
  if (!compilation.success) return afterFailure(again, compilation);
  if (compilation.untracked !== undefined) return fullPlan(compilation.untracked);
  if (
    plan.readsAll
      ? !plan.processing?.lombok !== !compilation.processing?.lombok
      : !plan.processing && compilation.processing
  )
    return fullPlan('other processors take part than before');

  const { facts } = history;
  // When processors have run, a source that they did not generate again is gone.
  const former = new Set(plan.readsAll ? generatedSources(plan.records) : []);
  const records = new Map([...[...plan.records].filter(([file]) => !former.has(file)), ...compilation.records]);
  const settled = new Set([...compilation.records.keys(), ...former]);
  const revisions = [...settled].map((file) => ({
    file,
    record: plan.records.get(file),
    before: facts.get(file),
    after: compilation.facts.get(file),
  }));
  if (readsClasses(plan) && revisions.some(linksConstants)) return readingSources(again);
  const affected = spread({ revisions, libraryChanges: [], records, facts, settled, library: inputs.library });
  if (affected.kind === 'full') return affected;

  const reordered = plan.readsAll ? reorderedNeighbours(compilation, records) : [];
  const grown = { ...again, batch: new Map([...reordered, ...affected.batch, ...plan.batch]) };
  const hasGrown = grown.batch.size > plan.batch.size;
  if (plan.readsAll) return hasGrown ? grown : undefined;
  const reason = compilation.needsProcessors ?? whyProcessorsMustRun(revisions, plan, facts);
  if (reason !== undefined || mayReorderPermits(revisions, records)) return readingAll(grown, reason);

  const compiled = [...new Set([...grown.batch.keys(), ...settled])];
  const factsOf = (file: string): Facts | undefined => compilation.facts.get(file) ?? facts.get(file);
  const next = readsClasses(plan) || plan.processing ? withReading(grown, compiled, factsOf, records) : grown;
  const wasReadRightly = [...plan.readAsClasses].every((file) => next.readAsClasses.has(file));
  return hasGrown || next.readsAll || !wasReadRightly ? next : undefined;
}

function afterFailure(again: PartialPlan, { messages, crashed }: Compilation): Plan | undefined {
  if (messages.some(({ isSyntaxError }) => isSyntaxError)) return undefined;
  // An error may stem from a class file that is out of date, or from an idle processor. One that stays is real.
  if (readsClasses(again) || (again.processing && !again.readsAll)) return readingSources(again);
  if (crashed) return fullPlan('javac crashed on a part of the sources');
  const blamed = blamedNeighbours(again, messages);
  return blamed.size > 0 ? { ...again, batch: new Map([...again.batch, ...blamed]) } : undefined;
}

function whyProcessorsMustRun(
  revisions: readonly Revision[],
  { records, processing }: PartialPlan,
  facts: FactsTable,
): string | undefined {
  if (!processing) return undefined;
  return (
    revisions.map((revision) => whyRevisionMatters(revision, processing)).find(Boolean) ??
    whyChangesMatter(revisions.flatMap(classChanges), records, facts, processing)
  );
}

const readsClasses = ({ readAsClasses }: PartialPlan): boolean => readAsClasses.size > 0;

/** A source that javac reads by itself is not processed, so with processors it must be given them all. */
const readingSources = (plan: PartialPlan): PartialPlan =>
  plan.processing ? readingAll(plan) : { ...plan, readAsClasses: new Set() };
