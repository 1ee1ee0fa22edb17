import type { FactsOf } from '../model/facts.js';
import type { PartialPlan } from '../model/plan.js';
import type { Processing } from '../model/processing.js';
import { generatedSources, type SourceRecords } from '../model/state.js';
import { resolvingFeature } from './lombok.js';
import { neededAsSource, neighbourBut, readingAll } from './neighbours.js';
import { sourcesForProcessors, whyAllAreNeeded } from './processors.js';

/** All that is known of the program, from the last build and from the rounds since. */
export interface Knowledge {
  readonly records: SourceRecords;
  readonly factsOf: FactsOf;
  readonly processing: Processing | undefined;
}

/** The plan, with each neighbour read in the quickest way that serves the `compiled` sources, and the processors. */
export function withReading(plan: PartialPlan, compiled: readonly string[], knowledge: Knowledge): PartialPlan {
  const { records, factsOf, processing } = knowledge;
  const generated = new Set(generatedSources(records));
  const all = plan.runsProcessors ? [...compiled, ...generated] : compiled;
  const needed = neededAsSource(all, factsOf, records, plan);
  const allBut = (readAsSource: ReadonlySet<string>): PartialPlan => ({
    ...plan,
    readsClasses: neighbourBut(readAsSource, records, plan) !== undefined,
    readAsSource,
  });
  if (!processing) return allBut(new Set(needed));

  // A source that javac reads by itself is not processed, so each neighbour is either given to it or read as a class.
  const given = new Set([...plan.given, ...needed.filter((file) => !generated.has(file))]);
  if (plan.runsProcessors) {
    const reason = whyAllAreNeeded(processing);
    if (reason !== undefined)
      return readingAll(plan, plan.reason === undefined ? reason : `${plan.reason}, and ${reason}`);
    for (const file of sourcesForProcessors(plan.batch, records, factsOf, processing)) given.add(file);
  } else {
    const file = needed.find((each) => generated.has(each));
    const reason = `the generated ${file} is needed as source`;
    if (file !== undefined) return withReading({ ...plan, runsProcessors: true, reason }, compiled, knowledge);
  }
  for (const file of [...all, ...given]) {
    const feature = resolvingFeature(factsOf(file), processing);
    if (feature) return readingAll(plan, `${file} uses ${feature}, which looks at other classes`);
  }
  // javac does nothing without a source.
  const any = plan.batch.size + given.size === 0 ? neighbourBut(generated, records, plan) : undefined;
  if (any !== undefined) return withReading({ ...plan, given: new Set([any]) }, compiled, knowledge);
  return { ...allBut(given), given };
}
