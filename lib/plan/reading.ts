import { exceptionsOf, runsProcessors, type PartialPlan } from '../model/plan.js';
import { generatedSources } from '../model/state.js';
import { chooseUnabridged } from './abridged.js';
import { withCompanions } from './companions.js';
import { sourcesBehindLateUses } from './early-uses.js';
import { climb, hasReached } from './ladder.js';
import { needForResolvingFeature } from './lombok.js';
import { neededAsSource, firstNeighbourExcept } from './neighbours.js';
import { sourcesForProcessors, sourcesGeneratedBy, whyAllAreNeeded } from './processor-sources.js';
import type { Knowledge } from './round.js';

/**
 * Chooses the neighbours that javac must read as source for the sake of the `compiled` sources and of the processors, and
 * climbs if that is not enough. On the rungs that read no class file, there is nothing to choose.
 */
export function chooseReading(plan: PartialPlan, compiled: readonly string[], knowledge: Knowledge): PartialPlan {
  if (hasReached(plan, 'sources')) return plan;
  const { processing } = knowledge;
  if (processing && runsProcessors(plan))
    return chooseWhileRunning(withCompanions(plan, processing), compiled, knowledge);
  if (processing) return chooseWhileIdle(plan, compiled, knowledge);
  const asSource = new Set(neededAsSource(compiled, knowledge, plan));
  const readsAnyClass = firstNeighbourExcept(asSource, knowledge.records, plan) !== undefined;
  return readsAnyClass ? withExceptions(plan, asSource) : climb(plan, { rung: 'sources' });
}

/** Processors do not see a source that javac loads by itself, so each neighbour is either process-only or read as a class. */
function chooseWhileIdle(plan: PartialPlan, compiled: readonly string[], knowledge: Knowledge): PartialPlan {
  const needed = neededAsSource(compiled, knowledge, plan);
  // javac gets a generated source only when it is written through the Filer.
  const generated = needed.find((file) => knowledge.records.get(file)?.generated);
  if (generated === undefined) return withProcessOnly(plan, needed, compiled, knowledge);
  const reason = `the generated ${generated} is needed as source`;
  return chooseReading(climb(plan, { rung: 'processors', reason }), compiled, knowledge);
}

function chooseWhileRunning(plan: PartialPlan, compiled: readonly string[], knowledge: Knowledge): PartialPlan {
  const { records, processing } = knowledge;
  const running = processing?.processors.filter(({ name }) => plan.running.has(name)) ?? [];
  const allCompiled = [...compiled, ...plan.staleGenerated, ...sourcesGeneratedBy(running, records)];
  const whyAll = whyAllAreNeeded(running);
  if (whyAll !== undefined || hasReached(plan, 'abridged sources')) {
    const reason = plan.reason === undefined ? whyAll : `${plan.reason}, and ${whyAll}`;
    return chooseUnabridged(climb(plan, { rung: 'abridged sources', reason }), allCompiled, running, knowledge);
  }
  const needed = [
    ...neededAsSource(allCompiled, knowledge, plan),
    ...sourcesForProcessors(running, plan.batch, knowledge),
  ];
  const given = [...compiled, ...generatedSources(records), ...exceptionsOf(plan), ...needed];
  const listed = [...needed, ...sourcesBehindLateUses(given, knowledge)].filter((file) => records.get(file)?.info);
  // Lombok works on every generated source, whether or not that is compiled.
  return withProcessOnly(plan, listed, [...compiled, ...generatedSources(records)], knowledge);
}

/** Makes the `needed` neighbours process-only. `others` are the other sources that javac gets. */
function withProcessOnly(
  plan: PartialPlan,
  needed: readonly string[],
  others: readonly string[],
  knowledge: Knowledge,
): PartialPlan {
  const { records } = knowledge;
  const processOnly = new Set([...exceptionsOf(plan), ...needed.filter((file) => !plan.batch.has(file))]);
  const need = needForResolvingFeature([...others, ...processOnly], knowledge);
  if (need) return climb(plan, need);
  // javac does nothing without a source, so processors that must run for an empty batch get any one neighbour.
  const hasNoSource = plan.batch.size + processOnly.size === 0;
  const anySource = hasNoSource ? firstNeighbourExcept(new Set(generatedSources(records)), records, plan) : undefined;
  if (anySource === undefined) return withExceptions(plan, processOnly);
  return chooseReading(withExceptions(plan, new Set([anySource])), others, knowledge);
}

const withExceptions = (plan: PartialPlan, asSource: ReadonlySet<string>): PartialPlan => ({
  ...plan,
  neighbours: { rung: runsProcessors(plan) ? 'processors' : 'class files', asSource },
});
