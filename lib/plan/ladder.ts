import { exceptionsOf, fullPlan, type NeighbourReading, type PartialPlan, type Plan } from '../model/plan.js';

// A build starts on the cheapest rung of this ladder that may do, and climbs when a rule finds that the result could differ
// from a clean build's. Each rule only names the rung that it needs. A build never climbs down.

/** The rungs, from the cheapest. */
const RUNGS = [
  // javac reads most neighbours as class files. Lombok runs on the sources that javac gets, and other processors are idle.
  'class files',
  // The same, but some processors run, and javac also gets each neighbour that they look at. The files of the idle ones are
  // written in their place. This rung and the next are only for builds with processors.
  'processors',
  // The same processors run, and javac gets every source. But most neighbours lose their bodies, and Lombok skips them.
  'abridged sources',
  // javac loads a neighbour's source when it needs it. Only for builds without processors, which would not see that source.
  'sources',
  // javac gets every source, in a clean build's order, and all processors run on them all. It still compiles only the batch.
  'all sources',
  // javac compiles every source, and nothing of the previous build is used.
  'full build',
] as const;

type Rung = (typeof RUNGS)[number];

/** What a rule asks for: the lowest rung on which the result is right. The reason, if it has one, is logged. */
export type Need = PartialNeed | { readonly rung: 'full build'; readonly reason: string };

/** A need that a partial plan can meet. */
export interface PartialNeed {
  readonly rung: Exclude<Rung, 'class files' | 'full build'>;
  readonly reason?: string;
  /** The names of processors that must run. */
  readonly running?: readonly string[];
  /** Generated sources that must be compiled even if they come out the same. */
  readonly staleGenerated?: readonly string[];
}

/** Whether a plan stands on this rung or a higher one. */
export const hasReached = ({ neighbours }: PartialPlan, rung: Rung): boolean =>
  RUNGS.indexOf(neighbours.rung) >= RUNGS.indexOf(rung);

/** Returns the plan on the rung that a rule needs. That is the very same plan if there is no need, or if it is met already. */
export function climb(plan: PartialPlan, need: PartialNeed | undefined): PartialPlan;
export function climb(plan: PartialPlan, need: Need | undefined): Plan;
export function climb(plan: PartialPlan, need: Need | undefined): Plan {
  if (!need) return plan;
  if (need.rung === 'full build') return fullPlan(need.reason);
  const running = new Set([...plan.running, ...(need.running ?? [])]);
  const staleGenerated = new Set([...plan.staleGenerated, ...(need.staleGenerated ?? [])]);
  const next = { ...plan, reason: need.reason ?? plan.reason, running, staleGenerated };
  if (!hasReached(plan, need.rung)) return { ...next, neighbours: readingOn(need.rung, plan) };
  return needsMoreProcessing(next, plan) ? next : plan;
}

/** Whether `next` runs a processor, or compiles a generated source, that `plan` may leave alone. */
export const needsMoreProcessing = (next: PartialPlan, plan: PartialPlan): boolean =>
  !hasReached(plan, 'all sources') &&
  (next.running.size > plan.running.size || next.staleGenerated.size > plan.staleGenerated.size);

function readingOn(rung: PartialNeed['rung'], plan: PartialPlan): NeighbourReading {
  if (rung === 'processors') return { rung, asSource: exceptionsOf(plan) };
  if (rung === 'abridged sources') return { rung, forLombok: new Set(), withBodies: new Set() };
  return { rung: plan.processing ? 'all sources' : rung };
}
