import type { Compilation } from '../model/compilation.js';
import { fullPlan, type Plan } from '../model/plan.js';
import type { Survey } from '../model/survey.js';
import { blamedNeighbours, linksConstants, readableAsClasses } from './neighbours.js';
import { mayReorderPermits, reorderedNeighbours } from './permits.js';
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
  const { facts } = history;
  const again = { ...plan, round: plan.round + 1 };
  const settled = new Set(compilation.records.keys());
  const revisions = [...settled].map((file) => ({
    file,
    record: plan.records.get(file),
    before: facts.get(file),
    after: compilation.facts.get(file),
  }));

  // An error may stem from a class file that is out of date. One that stays when sources are read is real.
  const readsClasses = plan.readAsClasses.size > 0;
  if (readsClasses && (!compilation.success || revisions.some(linksConstants)))
    return { ...again, readAsClasses: new Set() };
  if (compilation.crashed) return fullPlan('javac crashed on a part of the sources');
  if (!compilation.success) {
    const blamed = blamedNeighbours(plan, compilation.messages);
    return blamed.size > 0 ? { ...again, batch: new Map([...plan.batch, ...blamed]) } : undefined;
  }
  if (compilation.untracked !== undefined) return fullPlan(compilation.untracked);

  const records = new Map([...plan.records, ...compilation.records]);
  const affected = spread({ revisions, libraryChanges: [], records, facts, settled, library: inputs.library });
  if (affected.kind === 'full') return affected;

  const batch = new Map([
    ...(plan.readsAll ? reorderedNeighbours(compilation, records) : []),
    ...affected.batch,
    ...plan.batch,
  ]);
  if (!plan.readsAll && mayReorderPermits(revisions, records))
    return { ...again, batch, readAsClasses: new Set(), readsAll: true };
  const batchFacts = [...batch.keys(), ...settled].map((file) => compilation.facts.get(file) ?? facts.get(file));
  const readAsClasses = readsClasses ? readableAsClasses(batch, batchFacts, records) : plan.readAsClasses;
  const wasReadRightly = [...plan.readAsClasses].every((file) => readAsClasses.has(file));
  return batch.size === plan.batch.size && wasReadRightly ? undefined : { ...again, batch, readAsClasses };
}
