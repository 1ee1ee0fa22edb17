import { isSameClasspath, type Inputs } from '../model/inputs.js';
import { lineOf, parseClasses } from '../model/jar-classes.js';
import { qualified } from '../model/names.js';
import { differingKeys, libraryChanges, type Change } from './changes.js';

/** The log names at most this many classpath entries. */
const MAX_NAMED = 3;
/** Matches the line of a package that has no class, or only a package-info. */
const NO_CLASSES = /^(package-info(=\S*)?)?$/;

/** Returns how the classes in the jars changed, in the packages that the build has looked into. */
export function jarChanges(before: Inputs, now: Inputs): Change[] {
  if (before.jarClasses === now.jarClasses) return [];
  const classesOf = ({ jarClasses }: Inputs, packages: readonly string[]): Record<string, string> =>
    Object.fromEntries(
      packages.flatMap((name) =>
        [...parseClasses(lineOf(jarClasses, name))].map(([simple, hash]) => [qualified(name, simple), hash]),
      ),
    );
  const packages = differingKeys(before.jarClasses, now.jarClasses);
  const cause = changedJars(before, now);
  return libraryChanges(classesOf(before, packages), classesOf(now, packages)).map((change) => ({ ...change, cause }));
}

/** Returns a list, for the log, of the entries that were added, changed or removed, or undefined if nothing changed. */
export function changedJars(before: Inputs, now: Inputs): string | undefined {
  if (isSameClasspath(before, now)) return undefined;
  const oldHashes = new Map(before.classpath);
  const newHashes = new Map(now.classpath);
  const names = [
    ...[...newHashes].filter(([entry, hash]) => oldHashes.get(entry) !== hash).map(([entry]) => entry),
    ...[...oldHashes.keys()].filter((entry) => !newHashes.has(entry)).map((entry) => `without ${entry}`),
  ];
  const more = names.length > MAX_NAMED ? [`and ${names.length - MAX_NAMED} more`] : [];
  return [...names.slice(0, MAX_NAMED), ...more].join(', ') || 'another order';
}

/** Whether the entries that both classpaths have are in another order, which reorders processors and resources too. */
export function isReordered(before: Inputs, now: Inputs): boolean {
  const common = ({ classpath }: Inputs, other: Inputs): string => {
    const otherEntries = new Map(other.classpath);
    return classpath.flatMap(([entry]) => (otherEntries.has(entry) ? [entry] : [])).join('\0');
  };
  return common(before, now) !== common(now, before);
}

/** Returns the packages in which some jar has a class. */
export const packagesInJars = ({ jarClasses }: Pick<Inputs, 'jarClasses'>): string[] =>
  Object.entries(jarClasses).flatMap(([name, line]) => (NO_CLASSES.test(line) ? [] : [name]));
