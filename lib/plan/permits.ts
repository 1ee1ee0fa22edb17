import type { Batch } from '../model/plan.js';
import type { SourceRecords } from '../model/state.js';
import type { Revision } from './changes.js';
import type { Round } from './round.js';

// A sealed type without a `permits` clause gets an inferred list. Some JDKs write that list in the order in which they
// first met the subclasses, in whichever source's imports or declarations. So adding `class A extends Square` to an earlier
// source can change Shape.class. When the order may have changed, javac must meet all sources as a clean build does.

/** Returns the listed sources that have such an inferred list, each with the reason to compile it. */
export function sourcesWithInferredPermits(records: SourceRecords): Batch {
  const batch = new Map<string, string>();
  records.forEach(({ info, permitsOrder }, file) => {
    if (info && permitsOrder !== undefined) batch.set(file, 'has a permits list whose order may have changed');
  });
  return batch;
}

/**
 * Whether the revisions may have reordered an inferred list. They have not if no import or declaration changed, and the
 * batch by itself gave the recorded orders again.
 */
export function mayReorderPermits({ revisions, records }: Round): boolean {
  const differs = ({ file, record, before, after }: Revision): boolean =>
    record?.isDistrusted ??
    (before?.outline !== after?.outline || record?.permitsOrder !== records.get(file)?.permitsOrder);
  return revisions.some(differs) && [...records.values()].some(({ permitsOrder }) => permitsOrder !== undefined);
}

/** Returns the neighbours whose lists came out in another order when javac read all sources. */
export function reorderedNeighbours({ compilation, records }: Round): Batch {
  const isReordered = (file: string): boolean =>
    records.get(file)?.permitsOrder !== compilation.permitsOrders.get(file);
  return new Map([...sourcesWithInferredPermits(records)].filter(([file]) => isReordered(file)));
}
