import { withOuterNames } from '../model/names.js';
import type { PartialPlan } from '../model/plan.js';
import type { ProcessorRecord } from '../model/processing.js';
import { sourcesBehindLateUses } from './early-uses.js';
import { climb, type PartialNeed } from './ladder.js';
import { needForResolvingFeature } from './lombok.js';
import { readsTreesOf, viewOf } from './processor-reads.js';
import type { Knowledge } from './round.js';

// A processor that lists all sources must get them all, but it seldom looks at more than their headers. Most of the time
// for such a run would go into Lombok's work on members and method bodies that nobody sees. So on the rung 'abridged
// sources', a neighbour loses its bodies and is kept from Lombok, unless one of the rules here needs them.

/**
 * Chooses the neighbours that are not abridged, for the sake of the `compiled` sources and the `running` processors. It
 * climbs if abridging could show.
 */
export function chooseUnabridged(
  plan: PartialPlan,
  compiled: readonly string[],
  running: readonly ProcessorRecord[],
  knowledge: Knowledge,
): PartialPlan {
  if (plan.neighbours.rung !== 'abridged sources') return plan;
  const { records, processing } = knowledge;
  const hasTreesRead = (file: string): boolean => running.some((each) => readsTreesOf(each, records.get(file)));
  const withBodies = new Set([...plan.neighbours.withBodies, ...[...records.keys()].filter(hasTreesRead)]);
  const forLombok = new Set(plan.neighbours.forLombok);
  if (processing?.lombok) {
    for (const file of [...withBodies, ...neededFromLombok(compiled, running, knowledge)]) forLombok.add(file);
  }
  const need = needForUnwatchedReader(running) ?? needForResolvingFeature([...compiled, ...forLombok], knowledge);
  return climb({ ...plan, neighbours: { rung: 'abridged sources', forLombok, withBodies } }, need);
}

/** A processor may look at any body without our knowing if it is not trusted, and at Lombok's work if it shares state. */
const needForUnwatchedReader = (running: readonly ProcessorRecord[]): PartialNeed | undefined =>
  running.some(({ readsCode, sharesState }) => readsCode || sharesState) ? { rung: 'all sources' } : undefined;

/** Returns the sources in which javac or a processor would miss what Lombok adds. */
function neededFromLombok(
  compiled: readonly string[],
  running: readonly ProcessorRecord[],
  knowledge: Knowledge,
): string[] {
  const { records, factsOf } = knowledge;
  const all = [...records.keys()];
  const declaring = (files: readonly string[], field: 'uses' | 'inherits'): string[] => {
    const names = new Set(files.flatMap((file) => factsOf(file)?.[field] ?? []).flatMap(withOuterNames));
    return all.filter((file) => records.get(file)?.declares.some((name) => names.has(name)));
  };
  // javac also checks the constructors and initialisers of a compiled class's supertypes.
  const supertypes = declaring(compiled, 'inherits');
  const consulted = new Set(declaring([...compiled, ...supertypes], 'uses'));
  const isMissed = (file: string): boolean => {
    const record = records.get(file);
    if (record?.rewritten !== 'members') return record?.rewritten === 'all';
    return consulted.has(file) || running.some((each) => viewOf(each, record, factsOf(file)) === 'declarations');
  };
  const needed = [...supertypes, ...all.filter(isMissed)];
  const behindLateUses = sourcesBehindLateUses([...compiled, ...needed], knowledge, all);
  return [...needed, ...behindLateUses.filter((file) => records.get(file)?.rewritten)];
}
