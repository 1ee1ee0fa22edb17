import type { Facts, FactsTable } from '../model/facts.js';
import { groupBy } from '../model/group-by.js';
import type { SourceRecords } from '../model/state.js';
import { packagePart, simplePart } from '../model/names.js';
import type { Change } from './changes.js';
import { usesDelegate } from './lombok.js';

/** With more words than this to look for, parsing a source's facts is quicker than searching them. */
const MAX_WORDS = 20;

/**
 * Yields the sources that could now compile differently, each with the reason. `emptied` are the packages that may have
 * ceased to exist.
 */
export function* affectedSources(
  changes: readonly Change[],
  emptied: ReadonlySet<string>,
  records: SourceRecords,
  facts: FactsTable,
  isSkipped: (file: string) => boolean = () => false,
): Generator<[file: string, reason: string]> {
  const whyAffected = dependencyRule(changes, emptied);
  // An affected source has one of these words in its facts, so most sources can be ruled out without parsing those.
  const words = [
    ...changes.map(({ name }) => (isPackageInfo(name) ? packagePart(name) : simplePart(name))),
    ...emptied,
  ];
  if (words.length === 0) return;
  for (const file of records.keys()) {
    if (isSkipped(file) || (words.length <= MAX_WORDS && !facts.mayMention(file, words))) continue;
    const sourceFacts = facts.get(file);
    const reason = sourceFacts && whyAffected(sourceFacts);
    if (reason) yield [file, reason];
  }
}

const isPackageInfo = (name: string): boolean => name.endsWith('.package-info');

const described = ({ name, kind, cause }: Change): string =>
  `${name}, which ${kind}${cause === undefined ? '' : `: ${cause}`}`;

/** Returns a function that says why the changes affect the source with these facts, or undefined if they do not. */
function dependencyRule(
  changes: readonly Change[],
  emptied: ReadonlySet<string>,
): (facts: Facts) => string | undefined {
  const byClass = groupBy(changes, ({ name }) => name);
  const bySimpleName = groupBy(
    changes.filter(({ shape }) => shape),
    ({ name }) => simplePart(name),
  );
  const packageChanges = changes.filter(({ name }) => isPackageInfo(name));

  return (facts) => {
    const names = new Set(facts.names);
    // A class that the source uses has changed. A new overload of `f` affects only the sources that name `f`, but a new
    // abstract method also affects subclasses that never name it.
    for (const change of facts.uses.flatMap((used) => byClass.get(used) ?? [])) {
      const { name, shape, contract, members } = change;
      if (shape || members.some((member) => names.has(member))) return `uses ${described(change)}`;
      if (contract && facts.inherits.includes(name)) return `inherits from ${described(change)}`;
      if (contract && usesDelegate(facts)) return `may delegate to ${described(change)}`;
    }
    // A simple name may now mean another class: in package `p`, a new `p.List` wins over `import java.util.*`.
    for (const change of facts.names.flatMap((simple) => bySimpleName.get(simple) ?? [])) {
      if (facts.packages.includes(packagePart(change.name)) || facts.packages.includes('*'))
        return `may mean ${described(change)}`;
    }
    // A plugin applies the annotations in a package-info.java to the package's classes, and to their users.
    if (facts.signatures !== undefined) {
      const change = packageChanges.find(({ name }) => packagesOf(facts).includes(packagePart(name)));
      if (change) return `is checked against ${described(change)}`;
    }
    // `import q.*` is an error once `q` has no class left, even if the source uses none.
    const gone = facts.wildcards.find((name) => emptied.has(name));
    return gone === undefined ? undefined : `needs the package ${gone}, which lost its last class`;
  };
}

/** Returns the packages that a source lies in, names, or uses a class of. */
export const packagesOf = ({ packages, uses }: Facts): string[] => [...packages, ...uses.map(packagePart)];
