import type { Facts, FactsOf } from '../model/facts.js';
import { keysWhere } from '../model/layered-map.js';
import { isNeighbour, type PartialPlan } from '../model/plan.js';
import type { Processing } from '../model/processing.js';
import type { SourceRecord, SourceRecords } from '../model/state.js';
import { packagesOf } from './dependencies.js';
import { withOuterNames } from '../model/names.js';

// Reading a neighbour as source is always right, but drags in all that its signatures name. Reading its class file is
// quick, and gives the same result once the batch holds every affected source, with the exceptions below.

type RecordTest = (record: SourceRecord) => boolean;

/** The neighbours whose class files cannot stand in for them when these sources are compiled. */
export function neededAsSource(
  compiled: readonly string[],
  factsOf: FactsOf,
  records: SourceRecords,
  { batch, processing }: PartialPlan,
): string[] {
  const facts = compiled.flatMap((file) => factsOf(file) ?? []);
  // Subclasses copy details of their supertypes' parameters, which class files lose.
  const supertypes = namesIn(facts, ({ inherits }) => inherits);
  const losesSomething: RecordTest = processing ? lossesThatShow(facts, processing) : hasLosses;
  const isSupertype: RecordTest = ({ declares }) => declares.some((name) => supertypes.has(name));
  const needed = [
    ...keysWhere(records, losesSomething),
    ...(supertypes.size > 0 ? keysWhere(records, isSupertype) : []),
  ];
  return needed.filter((file) => isNeighbour(records.get(file), file, batch));
}

/** The first neighbour that is none of these. */
export function neighbourBut(
  sources: Pick<ReadonlySet<string>, 'has'>,
  records: SourceRecords,
  { batch }: PartialPlan,
): string | undefined {
  for (const file of records.keys()) if (isNeighbour(records.get(file), file, batch) && !sources.has(file)) return file;
  return undefined;
}

const hasLosses: RecordTest = (record) => record.losses !== undefined || record.hasAuxiliary === true;

/** With processors, each source costs Lombok's work on it whether or not javac needs it. So this test is stricter. */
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

/** With the classes that enclose them. */
const namesIn = (facts: readonly Facts[], pick: (facts: Facts) => readonly string[]): Set<string> =>
  new Set(facts.flatMap(pick).flatMap(withOuterNames));
