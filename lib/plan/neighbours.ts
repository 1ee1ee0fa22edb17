import path from 'node:path';
import type { Facts, FactsOf } from '../model/facts.js';
import type { PartialPlan } from '../model/plan.js';
import type { Processing } from '../model/processing.js';
import type { SourceRecord, SourceRecords } from '../model/state.js';
import { packagesOf } from './affected.js';
import { simplePart, withOuterNames } from './changes.js';

// Reading a neighbour as source is always right, but drags in all that its signatures name. Reading its class file is
// quick, and gives the same result once the batch holds every affected source, with the exceptions below.

type Test = (record: SourceRecord, file: string) => boolean;

/** The plan, with javac given every source. */
export const readingAll = (plan: PartialPlan, reason = plan.reason): PartialPlan => ({
  ...plan,
  readsAll: true,
  runsProcessors: plan.processing !== undefined,
  readAsClasses: new Set(),
  given: new Set(),
  reason,
});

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
  const losesSomething: Test = processing ? lossesThatShow(facts, processing) : hasLosses;
  const needed: string[] = [];
  records.forEach((record, file) => {
    if (!isNeighbour(record, file, batch)) return;
    if (record.declares.some((name) => supertypes.has(name)) || losesSomething(record, file)) needed.push(file);
  });
  return needed;
}

/** All neighbours but these. */
export function neighboursBut(
  sources: ReadonlySet<string>,
  records: SourceRecords,
  { batch }: PartialPlan,
): Set<string> {
  const files = new Set<string>();
  records.forEach((record, file) => isNeighbour(record, file, batch) && !sources.has(file) && files.add(file));
  return files;
}

const isNeighbour = ({ info, generated }: SourceRecord, file: string, batch: PartialPlan['batch']): boolean =>
  Boolean(info ?? generated) && !batch.has(file);

const hasLosses: Test = (record, file) => record.losses !== undefined || isAuxiliary(file, record);

/** With processors, each source costs Lombok's work on it whether or not javac needs it. So this test is stricter. */
function lossesThatShow(facts: readonly Facts[], { hasErrorProne }: Processing): Test {
  const used = namesIn(facts, ({ uses }) => uses);
  // Error Prone reads annotations and names that class files lose.
  if (hasErrorProne) {
    for (const name of facts.flatMap(packagesOf)) used.add(`${name}.package-info`);
    return ({ declares }) => declares.some((name) => used.has(name));
  }
  const searched = namesIn(facts, ({ wildcardUses = [] }) => wildcardUses);
  return (record, file) =>
    record.declares.some(
      (name) =>
        (record.losses && searched.has(name)) ||
        (used.has(name) && (record.losses === 'all' || isAuxiliary(file, record))),
    );
}

/** With the classes that enclose them. */
const namesIn = (facts: readonly Facts[], pick: (facts: Facts) => readonly string[]): Set<string> =>
  new Set(facts.flatMap(pick).flatMap(withOuterNames));

/** javac warns of the use of a class that lies in a file of another name, but only when it knows that file. */
function isAuxiliary(file: string, { declares }: SourceRecord): boolean {
  return declares.some((name) => !file.endsWith(`${path.sep}${simplePart(name)}.java`));
}
