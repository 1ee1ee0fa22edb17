import type { Compilation } from '../model/compilation.js';
import {
  exceptionsOf,
  fullPlan,
  isReadAsClass,
  runsProcessors,
  skipsOf,
  type PartialPlan,
  type Plan,
} from '../model/plan.js';
import type { Processing } from '../model/processing.js';
import { isImplicit } from '../model/state.js';
import type { Survey } from '../model/survey.js';
import { findAffected } from './affected.js';
import { closesCircle } from './constants.js';
import { newUseOfLateMember } from './early-uses.js';
import { blamedNeighbours, canGrowAfterFailure, errorsOf, mayStemFromAbridging, retryAfterFailure } from './failure.js';
import { climb, hasReached, needsMoreProcessing, type Need, type PartialNeed } from './ladder.js';
import { mayReorderPermits, reorderedNeighbours } from './permits.js';
import { needForAll, needForRevisions } from './processors.js';
import { chooseReading } from './reading.js';
import { roundOf, type Round } from './round.js';

/** Each round compiles the whole batch again, so a change that takes more rounds than this is quicker to compile in full. */
const MAX_ROUNDS = 6;
/** With processors, some rounds go into finding what they read. So such a build gets this many more, on all sources. */
const EXTRA_ROUNDS = 3;

/** Returns what to compile now that javac has reported on a plan. Undefined when its result stands, passed or failed. */
export function nextPlan(survey: Survey, plan: Plan, compilation: Compilation): Plan | undefined {
  const { history, inputs } = survey;
  if (plan.kind === 'full' || history.kind !== 'changed') return undefined;
  // A syntax error depends on no other source, so no rung could cure it.
  if (!compilation.success && compilation.messages.some(({ isSyntaxError }) => isSyntaxError)) return undefined;

  const earlierErrors = hasReached(plan, 'abridged sources') ? plan.earlierErrors : errorsOf(compilation);
  const repeated = { ...plan, round: plan.round + 1, reason: undefined, earlierErrors };
  const proposed =
    compilation.success || canGrowAfterFailure(plan, compilation)
      ? followRules(repeated, roundOf(plan, compilation, history.facts, inputs))
      : retryAfterFailure(repeated, compilation);
  if (proposed.kind === 'full') return proposed;
  const hasGrown = asksForMore(proposed, plan, compilation);
  if (!hasGrown && !mayStemFromAbridging(plan, compilation)) return undefined;
  const next = hasGrown ? proposed : climb(proposed, { rung: 'all sources' });
  if (next.round <= MAX_ROUNDS) return next;
  return plan.processing && !hasReached(plan, 'all sources')
    ? climb({ ...next, round: MAX_ROUNDS - EXTRA_ROUNDS + 1 }, { rung: 'all sources' })
    : fullPlan(`a change was still spreading after ${MAX_ROUNDS} rounds`);
}

/** These rules find that javac's facts cannot be trusted. The same batch is then compiled again, on a higher rung. */
const TRUST_RULES = [untrackedDependencies, changedProcessors, otherProcessorsStarted, circleOfConstants];

/** These rules find, from trusted facts, that the batch needs a higher rung. The one that needs the highest comes first. */
const RUNG_RULES = [newImplicitSource, reorderedPermits, newUseOfLateMember, changeThatProcessorsRead];

function followRules(plan: PartialPlan, round: Round): Plan {
  for (const rule of TRUST_RULES) {
    const higher = climb(plan, rule(round));
    if (higher !== plan) return higher;
  }
  const affected = findAffected(round);
  if (affected.kind === 'full') return affected;

  const { compilation } = round;
  const batch = new Map([
    ...(hasReached(plan, 'all sources') ? reorderedNeighbours(round) : []),
    ...(compilation.success || hasReached(plan, 'abridged sources') ? [] : blamedNeighbours(plan, compilation)),
    ...affected.batch,
    ...plan.batch,
  ]);
  let next: PartialPlan = { ...plan, batch };
  for (const rule of RUNG_RULES) if (!hasReached(next, 'all sources')) next = climb(next, rule(round));
  return chooseReading(next, [...batch.keys(), ...compilation.records.keys()], round);
}

/** Whether the next plan has a larger batch, a higher rung or more work for processors, or needs more of a neighbour. */
const asksForMore = (next: PartialPlan, plan: PartialPlan, compilation: Compilation): boolean =>
  next.batch.size > plan.batch.size ||
  !hasReached(plan, next.neighbours.rung) ||
  needsMoreProcessing(next, plan) ||
  wereMisread(next, plan).some((file) => !compilation.records.has(file));

/** Returns the neighbours of which the next plan needs more than javac got: the source, the bodies, or Lombok's work. */
function wereMisread(next: PartialPlan, plan: PartialPlan): string[] {
  if (next.neighbours.rung !== 'abridged sources')
    return [...exceptionsOf(next)].filter((file) => isReadAsClass(plan, file) && !plan.records.get(file)?.generated);
  const { forLombok, withBodies } = next.neighbours;
  return [
    ...[...forLombok].filter((file) => skipsOf(plan, file).skipsLombok),
    ...[...withBodies].filter((file) => skipsOf(plan, file).skipsBodies),
  ];
}

/** Something took part whose reading cannot be followed, so any source may be affected. */
function untrackedDependencies({ compilation: { untracked } }: Round): Need | undefined {
  return untracked === undefined ? undefined : { rung: 'full build', reason: untracked };
}

/**
 * Processors, or Lombok, took part this time but not before, or the other way round. That may be due to the batch alone: an
 * annotation that another processor claims can keep javac from calling Lombok. So a run on all sources is tried first.
 */
function changedProcessors({ plan, processing }: Round): Need | undefined {
  const isAsBefore =
    Boolean(plan.processing) === Boolean(processing) &&
    Boolean(plan.processing?.lombok) === Boolean(processing?.lombok);
  if (isAsBefore) return undefined;
  if (plan.processing && !hasReached(plan, 'all sources')) return { rung: 'all sources' };
  return { rung: 'full build', reason: 'other processors take part than before' };
}

/**
 * javac starts no further processor once every annotation is claimed, so which ones start can depend on the sources that
 * it gets. Even one that is only started may write files, and read what decides its annotations.
 */
function otherProcessorsStarted({ plan, processing }: Round): Need | undefined {
  const namesIn = (some: Processing | undefined): string => String(some?.processors.map(({ name }) => name));
  return runsProcessors(plan) && namesIn(plan.processing) !== namesIn(processing) ? { rung: 'all sources' } : undefined;
}

/** Fields that are defined in a circle are no constants, but an old value in a class file hides that from javac. */
function circleOfConstants(round: Round): Need | undefined {
  return closesCircle(round) ? { rung: 'sources' } : undefined;
}

/** javac warns that an implicit source was not processed, but only when it gets all the other sources. */
function newImplicitSource({ plan, compilation, processing }: Round): PartialNeed | undefined {
  const isNew =
    processing && [...compilation.records].some(([file, record]) => isImplicit(record) && !plan.records.has(file));
  return isNew ? { rung: 'all sources' } : undefined;
}

/** The order of an inferred permits list shows only when javac meets all declarations as in a clean build. */
function reorderedPermits(round: Round): PartialNeed | undefined {
  return round.compilation.success && mayReorderPermits(round) ? { rung: 'all sources' } : undefined;
}

/** The batch, or a generated source, changed something that an idle processor reads or that a generated source uses. */
function changeThatProcessorsRead(round: Round): PartialNeed | undefined {
  const { plan, compilation } = round;
  if (!plan.processing) return undefined;
  const need = needForRevisions(round, plan);
  const { needsProcessors } = compilation;
  return needsProcessors === undefined ? need : { ...need, ...needForAll(plan, needsProcessors) };
}
