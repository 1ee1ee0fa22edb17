import { factsOf, type SourceRecord } from '../model/state.js';
import { simplePart } from './affected.js';

// Reading a neighbour as source is always right, but drags in all that its signatures name. Reading its class file is
// quick, and gives the same result once the batch holds every affected source, with the exceptions below.

type Records = ReadonlyMap<string, SourceRecord>;

/** The supertypes of the batch: subclasses copy details of parameters that class files lose. */
export function supertypeSources(batch: Iterable<string>, records: Records): Set<string> {
  const inherited = new Set(
    [...batch].flatMap((file) => factsOf(records.get(file))?.inherits ?? []).flatMap(withOuterNames),
  );
  const files = new Set<string>();
  records.forEach(({ declares }, file) => declares.some((name) => inherited.has(name)) && files.add(file));
  return files;
}

/** javac warns of a class in a file of another name only when it knows the file. */
export const isAuxiliary = (fileName: string, { declares }: SourceRecord): boolean =>
  declares.some((name) => `${simplePart(name)}.java` !== fileName);

/** A new link between constants may close a circle, which an old value in a class file would hide. */
export function linksConstants(before: SourceRecord | undefined, after: SourceRecord): boolean {
  const known = new Set(factsOf(before)?.constants);
  return factsOf(after)?.constants.some((link) => !known.has(link)) ?? false;
}

const withOuterNames = (name: string): string[] =>
  name.split('$').map((_part, index, parts) => parts.slice(0, index + 1).join('$'));
