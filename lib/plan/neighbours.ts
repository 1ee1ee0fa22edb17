import path from 'node:path';
import type { Facts } from '../model/facts.js';
import type { Batch, PartialPlan } from '../model/plan.js';
import type { Message } from '../model/result.js';
import type { SourceRecord, SourceRecords } from '../model/state.js';
import { simplePart, type Revision } from './changes.js';

// Reading a neighbour as source is always right, but drags in all that its signatures name. Reading its class file is
// quick, and gives the same result once the batch holds every affected source, with the exceptions below.

/** The neighbours whose class files can stand in for them. */
export function readableAsClasses(
  batch: Batch,
  batchFacts: readonly (Facts | undefined)[],
  records: SourceRecords,
): Set<string> {
  // Subclasses copy details of their supertypes' parameters, which class files lose.
  const supertypes = new Set(batchFacts.flatMap((facts) => facts?.inherits ?? []).flatMap(withOuterNames));
  const files = new Set<string>();
  records.forEach((record, file) => {
    if (!record.info || batch.has(file) || record.needsSource) return;
    if (!record.declares.some((name) => supertypes.has(name)) && !isAuxiliary(file, record)) files.add(file);
  });
  return files;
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
  const blamed = diagnostics.flatMap(({ severity, file }) =>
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

const withOuterNames = (name: string): string[] =>
  name.split('$').map((_part, index, parts) => parts.slice(0, index + 1).join('$'));
