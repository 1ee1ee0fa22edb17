import type { Facts, FactsTable } from '../model/facts.js';
import { groupBy } from '../model/group-by.js';
import type { SourceRecords } from '../model/state.js';
import { packagePart, simplePart } from '../model/names.js';
import type { Change } from './changes.js';
import { delegates } from './lombok.js';

/** With more words than this to look for, parsing a source's facts is quicker than searching them. */
const MAX_WORDS = 20;

/**
 * The sources that could now compile differently, each with the reason. `emptied` are the packages that may have ceased
 * to exist.
 */
export function* affectedSources(
  changes: readonly Change[],
  emptied: ReadonlySet<string>,
  records: SourceRecords,
  facts: FactsTable,
  isSkipped: (file: string) => boolean = () => false,
): Generator<[file: string, reason: string]> {
  const whyAffected = dependencyRule(changes, emptied);
  // A source that is affected has one of these words in its facts.
  const words = [
    ...changes.map(({ name }) => (isPackageInfo(name) ? packagePart(name) : simplePart(name))),
    ...emptied,
  ];
  for (const file of words.length > 0 ? records.keys() : []) {
    if (isSkipped(file) || (words.length <= MAX_WORDS && !facts.mayMention(file, words))) continue;
    const known = facts.get(file);
    const reason = known && whyAffected(known);
    if (reason) yield [file, reason];
  }
}

const isPackageInfo = (name: string): boolean => name.endsWith('.package-info');

const described = ({ name, kind, cause }: Change): string =>
  `${name}, which ${kind}${cause === undefined ? '' : `: ${cause}`}`;

function dependencyRule(
  changes: readonly Change[],
  emptied: ReadonlySet<string>,
): (facts: Facts) => string | undefined {
  const byClass = groupBy(changes, ({ name }) => name);
  const bySimpleName = groupBy(
    changes.filter(({ shape }) => shape),
    ({ name }) => simplePart(name),
  );
  const packages = changes.filter(({ name }) => isPackageInfo(name));

  return (facts) => {
    const names = new Set(facts.names);
    for (const change of facts.uses.flatMap((used) => byClass.get(used) ?? [])) {
      const { name, shape, contract, members } = change;
      if (shape || members.some((member) => names.has(member))) return `uses ${described(change)}`;
      if (contract && facts.inherits.includes(name)) return `inherits from ${described(change)}`;
      if (contract && delegates(facts)) return `may delegate to ${described(change)}`;
    }
    for (const change of facts.names.flatMap((simple) => bySimpleName.get(simple) ?? [])) {
      if (facts.packages.includes(packagePart(change.name)) || facts.packages.includes('*'))
        return `may mean ${described(change)}`;
    }
    // A plugin applies a package's annotations to its classes, and to their users.
    for (const change of facts.signatures === undefined ? [] : packages) {
      if (packagesOf(facts).includes(packagePart(change.name))) return `is checked against ${described(change)}`;
    }
    const gone = facts.wildcards.find((name) => emptied.has(name));
    return gone === undefined ? undefined : `needs the package ${gone}, which lost its last class`;
  };
}

/** The packages that a source lies in, names, or uses a class of. */
export const packagesOf = ({ packages, uses }: Facts): string[] => [...packages, ...uses.map(packagePart)];
