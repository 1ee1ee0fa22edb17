import type { Facts } from '../model/facts.js';
import type { Change } from './changes.js';

export const packagePart = (name: string): string => name.slice(0, Math.max(0, name.lastIndexOf('.')));
export const simplePart = (name: string): string => name.slice(name.lastIndexOf('.') + 1);

/**
 * The dependency rule. Returns a function that says why a source could now compile differently, or undefined when it
 * could not. `remaining` lists the classes that exist after the changes.
 */
export function dependencyRule(
  changes: readonly Change[],
  remaining: () => Iterable<string>,
): (facts: Facts) => string | undefined {
  const byClass = groupBy(changes, ({ name }) => name);
  const bySimpleName = groupBy(
    changes.filter(({ shape }) => shape),
    ({ name }) => simplePart(name),
  );
  const emptied = emptiedPackages(changes, remaining);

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

/** The packages that lost their last class. Their parents count too, as a package exists while one below it does. */
function emptiedPackages(changes: readonly Change[], remaining: () => Iterable<string>): Set<string> {
  const emptied = new Set(changes.filter(({ kind }) => kind === 'was removed').map(({ name }) => packagePart(name)));
  if (emptied.size === 0) return emptied;
  const filled = new Set([...remaining()].filter((name) => !name.endsWith('package-info')).map(packagePart));
  for (const name of emptied) {
    if (filled.has(name)) emptied.delete(name);
    else emptied.add(packagePart(name));
  }
  return emptied;
}

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}
