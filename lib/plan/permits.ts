import type { Compilation } from '../model/compilation.js';
import type { Batch } from '../model/plan.js';
import type { SourceRecords } from '../model/state.js';
import type { Revision } from './changes.js';

// Some JDKs write an inferred permits list in the order in which they first met the subclasses, in whichever source's
// imports or declarations. When that order may have changed, javac must meet all sources as a clean build does.

/** The listed sources that have such a list, each with the reason to compile it. */
export function sourcesWithInferredPermits(records: SourceRecords): Batch {
  const found = new Map<string, string>();
  records.forEach(({ info, permitsOrder }, file) => info && permitsOrder !== undefined && found.set(file, REASON));
  return found;
}

/** False when no declaration changed, and the batch by itself gave the recorded orders again. */
export function mayReorderPermits(revisions: readonly Revision[], records: SourceRecords): boolean {
  const differs = ({ file, record, before, after }: Revision): boolean =>
    record?.isDistrusted ??
    (before?.outline !== after?.outline || record?.permitsOrder !== records.get(file)?.permitsOrder);
  return revisions.some(differs) && [...records.values()].some(({ permitsOrder }) => permitsOrder !== undefined);
}

/** The neighbours whose lists came out in another order when javac read all sources. */
export function reorderedNeighbours({ permitsOrders }: Compilation, records: SourceRecords): Batch {
  return new Map(
    [...sourcesWithInferredPermits(records)].filter(
      ([file]) => records.get(file)?.permitsOrder !== permitsOrders.get(file),
    ),
  );
}

const REASON = 'has a permits list whose order may have changed';
