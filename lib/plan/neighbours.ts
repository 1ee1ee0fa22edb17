import path from 'node:path';
import type { Facts } from '../model/facts.js';
import type { Batch, PartialPlan } from '../model/plan.js';
import type { Processing } from '../model/processing.js';
import { isFromProcessor, type Message } from '../model/result.js';
import type { SourceRecord, SourceRecords } from '../model/state.js';
import { packagesOf } from './affected.js';
import { simplePart, withOuterNames, type Revision } from './changes.js';
import { resolvingFeature } from './lombok.js';

// Reading a neighbour as source is always right, but drags in all that its signatures name. Reading its class file is
// quick, and gives the same result once the batch holds every affected source, with the exceptions below.

/** The plan, with javac given every source. */
export const readingAll = (plan: PartialPlan, reason?: string): PartialPlan => ({
  ...plan,
  readsAll: true,
  readAsClasses: new Set(),
  given: new Set(),
  reason,
});

/** The plan, with each neighbour read in the quickest way that serves the `compiled` sources. */
export function withReading(
  plan: PartialPlan,
  compiled: readonly string[],
  factsOf: (file: string) => Facts | undefined,
  records = plan.records,
): PartialPlan {
  const { batch, processing } = plan;
  const reading = readingOf(batch, compiled.map(factsOf), records, processing);
  for (const file of processing ? [...compiled, ...reading.given] : []) {
    if (records.get(file)?.generated) return readingAll(plan, `the generated ${file} is needed as source`);
    const feature = resolvingFeature(factsOf(file), processing);
    if (feature) return readingAll(plan, `${file} uses ${feature}, which looks at other classes`);
  }
  return { ...plan, ...reading };
}

function readingOf(
  batch: Batch,
  batchFacts: readonly (Facts | undefined)[],
  records: SourceRecords,
  processing: Processing | undefined,
): Pick<PartialPlan, 'readAsClasses' | 'given'> {
  const known = batchFacts.filter((facts) => facts !== undefined);
  // Subclasses copy details of their supertypes' parameters, which class files lose.
  const supertypes = new Set(known.flatMap(({ inherits }) => inherits).flatMap(withOuterNames));
  const needsSource = processing ? mattersTo(known, processing) : hasLosses;
  const [readAsClasses, given] = [new Set<string>(), new Set<string>()];
  records.forEach((record, file) => {
    if ((!record.info && !record.generated) || batch.has(file)) return;
    if (!record.declares.some((name) => supertypes.has(name)) && !needsSource(record, file)) readAsClasses.add(file);
    else if (processing) given.add(file);
  });
  return { readAsClasses, given };
}

const hasLosses = (record: SourceRecord, file: string): boolean =>
  record.losses !== undefined || isAuxiliary(file, record);

/**
 * Lombok works only on the sources that javac is given, whether or not they are needed. So these are kept to the ones
 * whose losses the batch could notice.
 */
function mattersTo(batch: readonly Facts[], { hasErrorProne }: Processing): typeof hasLosses {
  const used = new Set(batch.flatMap(({ uses }) => uses).flatMap(withOuterNames));
  const names = new Set(['*', ...batch.flatMap((facts) => facts.names)]);
  // Error Prone reads annotations and names that class files lose.
  if (hasErrorProne) for (const name of batch.flatMap(packagesOf)) used.add(`${name}.package-info`);
  return (record, file) =>
    record.declares.some((name) => used.has(name)) &&
    (hasErrorProne || isAuxiliary(file, record) || Boolean(record.losses?.some((name) => names.has(name))));
}

/** A new link between constants may close a circle, which an old value in a class file would hide. */
export function linksConstants({ before, after }: Revision): boolean {
  const known = new Set(before?.constants);
  return after?.constants.some((link) => !known.has(link)) ?? false;
}

/**
 * The neighbours that a failure points at. javac saw them without their method bodies, so what it says of them is
 * sure only once they are in the batch.
 */
export function blamedNeighbours({ batch, records }: PartialPlan, messages: readonly Message[]): Batch {
  const diagnostics = messages.flatMap(({ diagnostic }) => diagnostic ?? []);
  const warningsFail = diagnostics.some(
    ({ code, message }) => code === 'compiler.err.warnings.and.werror' || message.includes('-Werror'),
  );
  // Processors see the bodies.
  const blamed = diagnostics
    .filter((diagnostic) => !isFromProcessor(diagnostic))
    .flatMap(({ severity, file }) =>
      severity === 'error' || (severity === 'warning' && warningsFail) ? (file ?? []) : [],
    );
  return new Map(
    blamed
      .filter((file) => records.get(file)?.info && !batch.has(file))
      .map((file) => [file, 'drew a message as a neighbour']),
  );
}

/** javac warns of the use of a class that lies in a file of another name, but only when it knows that file. */
function isAuxiliary(file: string, { declares }: SourceRecord): boolean {
  return declares.some((name) => !file.endsWith(`${path.sep}${simplePart(name)}.java`));
}
