import type { FactsOf } from '../model/facts.js';
import { groupBy } from '../model/group-by.js';
import type { SourceRecords } from '../model/state.js';
import type { Revision } from './changes.js';

/** Fields that are defined in a circle are no constants. An old value in a class file hides that from javac. */
export function closesCircle(revisions: readonly Revision[], records: SourceRecords, factsOf: FactsOf): boolean {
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

const endsOf = (link: string): [from: string, to: string] => link.split('=') as [string, string];
