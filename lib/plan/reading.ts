import { exceptionsOf, runsProcessors, type PartialPlan } from '../model/plan.js';
import { generatedSources } from '../model/state.js';
import { sourcesBehindLateUses } from './early-uses.js';
import { climb, hasReached } from './ladder.js';
import { resolvingFeature } from './lombok.js';
import { neededAsSource, firstNeighbourExcept } from './neighbours.js';
import { sourcesForProcessors, whyAllAreNeeded } from './processors.js';
import type { Knowledge } from './round.js';

/**
 * Chooses the neighbours that javac must read as source for the sake of the `compiled` sources and of the processors, and
 * climbs if that is not enough. On the rungs that read no class file, there is nothing to choose.
 */
export function chooseReading(plan: PartialPlan, compiled: readonly string[], knowledge: Knowledge): PartialPlan {
  if (hasReached(plan, 'sources')) return plan;
  if (knowledge.processing) return chooseProcessOnly(plan, compiled, knowledge);
  const asSource = new Set(neededAsSource(compiled, knowledge, plan));
  const readsAnyClass = firstNeighbourExcept(asSource, knowledge.records, plan) !== undefined;
  return readsAnyClass ? withExceptions(plan, asSource) : climb(plan, { rung: 'sources' });
}

/** Processors do not see a source that javac loads by itself, so each neighbour is either process-only or read as a class. */
function chooseProcessOnly(plan: PartialPlan, compiled: readonly string[], knowledge: Knowledge): PartialPlan {
  const { records, factsOf, processing } = knowledge;
  const generated = new Set(generatedSources(records));
  const allCompiled = runsProcessors(plan) ? [...compiled, ...generated] : compiled;
  const needed = neededAsSource(allCompiled, knowledge, plan);
  const processOnly = new Set([...exceptionsOf(plan), ...needed.filter((file) => !generated.has(file))]);

  if (runsProcessors(plan)) {
    const whyAll = whyAllAreNeeded(knowledge);
    const reason = plan.reason === undefined ? whyAll : `${plan.reason}, and ${whyAll}`;
    if (whyAll !== undefined) return climb(plan, { rung: 'all sources', reason });
    for (const file of sourcesForProcessors(plan.batch, knowledge)) processOnly.add(file);
    for (const file of sourcesBehindLateUses([...allCompiled, ...processOnly], knowledge))
      if (!plan.batch.has(file)) processOnly.add(file);
  } else {
    // javac gets a generated source only from the processor that writes it.
    const file = needed.find((neighbour) => generated.has(neighbour));
    const reason = `the generated ${file} is needed as source`;
    if (file !== undefined) return chooseProcessOnly(climb(plan, { rung: 'processors', reason }), compiled, knowledge);
  }
  for (const file of [...allCompiled, ...processOnly]) {
    const feature = resolvingFeature(factsOf(file), processing);
    if (feature)
      return climb(plan, { rung: 'all sources', reason: `${file} uses ${feature}, which looks at other classes` });
  }
  // javac does nothing without a source, so processors that must run for an empty batch get any one neighbour.
  const anySource =
    plan.batch.size + processOnly.size === 0 ? firstNeighbourExcept(generated, records, plan) : undefined;
  if (anySource === undefined) return withExceptions(plan, processOnly);
  return chooseProcessOnly(withExceptions(plan, new Set([anySource])), compiled, knowledge);
}

const withExceptions = (plan: PartialPlan, asSource: ReadonlySet<string>): PartialPlan => ({
  ...plan,
  neighbours: { rung: runsProcessors(plan) ? 'processors' : 'class files', asSource },
});
