import { groupBy } from '../model/group-by.js';
import type { Round } from './round.js';

/**
 * Whether the revisions make constants depend on each other in a circle, as `A.X = B.Y + 1` and `B.Y = A.X + 1` do.
 * Such fields are no longer constants. But javac cannot see that while it reads the old value of one from a class file,
 * and the two would count upwards with every round.
 */
export function closesCircle({ revisions, records, factsOf }: Round): boolean {
  const added = revisions.flatMap(
    ({ before, after }) => after?.constants.filter((link) => !before?.constants.includes(link)) ?? [],
  );
  if (added.length === 0) return false;
  const all = [...records.keys()].flatMap((file) => factsOf(file)?.constants ?? []);
  const links = groupBy(all.map(endsOf), ([from]) => from);
  return added.map(endsOf).some(([from, to]) => {
    const reached = new Set([to]);
    for (const field of reached) for (const [, next] of links.get(field) ?? []) reached.add(next);
    return reached.has(from);
  });
}

/** Splits an entry of `Facts.constants` into the constant and the field that it is defined by. */
const endsOf = (link: string): [from: string, to: string] => link.split('=') as [string, string];
