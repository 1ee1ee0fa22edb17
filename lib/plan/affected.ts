import type { Facts } from '../model/facts.js';
import { groupBy } from '../model/group-by.js';
import { packagePart, simplePart, type Change } from './changes.js';

/**
 * The dependency rule. Returns a function that says why a source could now compile differently, or undefined when it
 * could not. `emptied` are the packages that may have ceased to exist.
 */
export function dependencyRule(
  changes: readonly Change[],
  emptied: ReadonlySet<string>,
): (facts: Facts) => string | undefined {
  const byClass = groupBy(changes, ({ name }) => name);
  const bySimpleName = groupBy(
    changes.filter(({ shape }) => shape),
    ({ name }) => simplePart(name),
  );

  return (facts) => {
    const names = new Set(facts.names);
    for (const { name, kind, shape, contract, members } of facts.uses.flatMap((used) => byClass.get(used) ?? [])) {
      if (shape || members.some((member) => names.has(member))) return `uses ${name}, which ${kind}`;
      if (contract && facts.inherits.includes(name)) return `inherits from ${name}, which ${kind}`;
    }
    for (const { name, kind } of facts.names.flatMap((simple) => bySimpleName.get(simple) ?? [])) {
      if (facts.packages.includes(packagePart(name)) || facts.packages.includes('*'))
        return `may mean ${name}, which ${kind}`;
    }
    const gone = facts.wildcards.find((name) => emptied.has(name));
    return gone === undefined ? undefined : `needs the package ${gone}, which lost its last class`;
  };
}
