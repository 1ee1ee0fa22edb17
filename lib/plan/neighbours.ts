import type { Facts } from '../model/facts.js';
import { keysWhere } from '../model/layered-map.js';
import { isNeighbour, type PartialPlan } from '../model/plan.js';
import type { Processing } from '../model/processing.js';
import type { SourceRecord, SourceRecords } from '../model/state.js';
import { packagesOf } from './dependencies.js';
import { withOuterNames } from '../model/names.js';
import type { Knowledge } from './round.js';

// Reading a neighbour as source is always right, but makes javac load every class that its signatures name. Reading its
// class file is quick, and gives the same result once the batch holds every affected source. This file finds the
// exceptions.

type RecordTest = (record: SourceRecord) => boolean;

/** Returns the neighbours whose class files cannot stand in for them when the `compiled` sources are compiled. */
export function neededAsSource(compiled: readonly string[], knowledge: Knowledge, plan: PartialPlan): string[] {
  const { records, factsOf } = knowledge;
  const facts = compiled.flatMap((file) => factsOf(file) ?? []);
  // A bridge method in a subclass copies details of the inherited method's parameters, such as `final`, which class
  // files lose.
  const supertypes = namesIn(facts, ({ inherits }) => inherits);
  const losesSomething: RecordTest = plan.processing ? lossesThatShow(facts, plan.processing) : hasLosses;
  const isSupertype: RecordTest = ({ declares }) => declares.some((name) => supertypes.has(name));
  const withLosses = keysWhere(records, losesSomething);
  const inherited = supertypes.size > 0 ? keysWhere(records, isSupertype) : [];
  return [...withLosses, ...inherited].filter((file) => isNeighbour(records.get(file), file, plan.batch));
}

/** Returns the first neighbour that is not among `excluded`, or undefined if there is none. */
export function firstNeighbourExcept(
  excluded: ReadonlySet<string>,
  records: SourceRecords,
  { batch }: PartialPlan,
): string | undefined {
  for (const file of records.keys())
    if (isNeighbour(records.get(file), file, batch) && !excluded.has(file)) return file;
  return undefined;
}

/**
 * Whether javac could treat a source's class files differently from the source. For example, it knows the bound of the
 * wildcard in `Box<?>` only from source, and that bound can decide between two overloads.
 */
const hasLosses: RecordTest = (record) => record.losses !== undefined || record.hasAuxiliary === true;

/**
 * Returns a narrower test than `hasLosses`, which passes only the neighbours whose losses the sources with these facts
 * could notice. With processors that pays, as Lombok works on each process-only source whether or not javac needs it.
 */
function lossesThatShow(facts: readonly Facts[], { hasErrorProne }: Processing): RecordTest {
  const used = namesIn(facts, ({ uses }) => uses);
  // Error Prone reads annotations and names that class files lose.
  if (hasErrorProne) {
    for (const name of facts.flatMap(packagesOf)) used.add(`${name}.package-info`);
    return ({ declares }) => declares.some((name) => used.has(name));
  }
  const searched = namesIn(facts, ({ wildcardUses = [] }) => wildcardUses);
  return (record) =>
    record.declares.some(
      (name) =>
        (record.losses && searched.has(name)) || (used.has(name) && (record.losses === 'all' || record.hasAuxiliary)),
    );
}

/** Returns the classes that `pick` takes from the facts, together with the classes that enclose them. */
const namesIn = (facts: readonly Facts[], pick: (facts: Facts) => readonly string[]): Set<string> =>
  new Set(facts.flatMap(pick).flatMap(withOuterNames));
