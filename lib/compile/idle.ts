import type { Compilation } from '../model/compilation.js';
import { idleProcessors, reusesProcessing, runsProcessors, type Plan } from '../model/plan.js';
import type { Processing, ProcessorRecord } from '../model/processing.js';
import { generatedSources } from '../model/state.js';
import { unique } from '../system/paths.js';

// A compile says nothing about the processors that were idle in it. These functions keep their earlier records, and check
// that they were right to stay idle.

/** Returns what the next state is to record about processors, from what the worker has reported `now`. */
export function withIdleRecords(plan: Plan, now: Processing | undefined): Processing | undefined {
  if (plan.kind === 'full' || !plan.processing || !now) return now;
  const before = plan.processing;
  if (!runsProcessors(plan)) return { ...before, lombok: now.lombok };
  if (!reusesProcessing(plan)) return now;

  const idle = idleProcessors(plan);
  const known = before.processors.flatMap((earlier) => {
    if (idle.includes(earlier)) return [earlier];
    const processor = recordOf(earlier.name, now);
    // The worker does not look for a processor's libraries again, as any change to its code compiles everything.
    return processor ? [{ ...processor, libraries: earlier.libraries }] : [];
  });
  const processors = [...known, ...now.processors.filter(({ name }) => !recordOf(name, before))];
  if (idle.length === 0) return { ...now, processors };
  return {
    ...now,
    processors,
    resources: unique([...before.resources, ...now.resources]).sort(),
    code: unique([...before.code, ...now.code]).sort(),
    takesPaths: before.takesPaths ?? now.takesPaths,
    readsAnyResource: before.readsAnyResource || now.readsAnyResource,
  };
}

/** Returns why every processor must run after all, judging by a compile in which some or all were idle, or else undefined. */
export function whyNotIdle(
  plan: Plan,
  now: Processing | undefined,
  reported: Pick<Compilation, 'records' | 'facts'>,
): string | undefined {
  if (plan.kind === 'full' || !plan.processing || !now) return undefined;
  if (!runsProcessors(plan)) return whyNotAllIdle(plan.processing, now, reported);
  const idle = idleProcessors(plan);
  return idle.length > 0 ? whyNotSomeIdle(idle, plan.processing, now) : undefined;
}

function whyNotAllIdle(
  before: Processing,
  now: Processing,
  { records, facts }: Pick<Compilation, 'records' | 'facts'>,
): string | undefined {
  // For a batch without annotations, javac starts every processor, even those that a clean build would not come to.
  const hasAnnotations = [...facts.values()].some(({ annotations }) => annotations?.length);
  for (const { name, isUncalled } of now.processors) {
    const earlier = recordOf(name, before);
    if (!isUncalled && (!earlier || earlier.isUncalled)) return `${name} has an annotation to process`;
    if (!earlier && hasAnnotations) return `javac now starts ${name}`;
  }
  const generated = generatedSources(records)[0];
  return generated && `one of them generated ${generated} as it started`;
}

/** An idle processor would write the same files only if the others leave it the same rounds and the same annotations. */
function whyNotSomeIdle(idle: readonly ProcessorRecord[], before: Processing, now: Processing): string | undefined {
  if (now.rounds !== before.rounds) return 'they take another number of rounds';
  for (const processor of now.processors) {
    const { name, isUncalled, claims } = processor;
    const earlier = recordOf(name, before);
    if (!earlier) return `javac now starts ${name}`;
    if (earlier.isUncalled && !isUncalled) return `${name} has an annotation to process`;
    if (idle.includes(earlier)) continue;
    if (isUncalled !== earlier.isUncalled || claims !== earlier.claims) return `${name} may claim other annotations`;
    const moved = movedSource(earlier, processor);
    if (moved !== undefined) return `${name} writes ${moved} at another time`;
  }
  return undefined;
}

/** Returns a source that a processor has written in another round than before, or in another order. */
function movedSource(before: ProcessorRecord, now: ProcessorRecord): string | undefined {
  const sourcesInBoth = (one: ProcessorRecord, other: ProcessorRecord): ProcessorRecord['outputs'] => {
    const names = new Set(other.outputs.map(({ name }) => name));
    return one.outputs.filter(({ kind, name }) => kind === 'source' && names.has(name));
  };
  const earlier = sourcesInBoth(before, now);
  return sourcesInBoth(now, before).find(({ name, round }, index) => {
    return earlier[index]?.name !== name || earlier[index].round !== round;
  })?.name;
}

const recordOf = (name: string, { processors }: Processing): ProcessorRecord | undefined =>
  processors.find((processor) => processor.name === name);
