import { isSameClasspath, type Inputs } from '../model/inputs.js';
import { lineOf, parseClasses } from '../model/jar-classes.js';
import { qualified } from '../model/names.js';
import { differingKeys, libraryChanges, type Change } from './changes.js';

const MAX_NAMED = 3;

/** How the classes in the jars differ, as far as the build has looked at them. */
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

/** Names the entries that came, changed or went; undefined when the classpath is as it was. */
export function changedJars(before: Inputs, now: Inputs): string | undefined {
  if (isSameClasspath(before, now)) return undefined;
  const [was, is] = [new Map(before.classpath), new Map(now.classpath)];
  const names = [
    ...[...is].filter(([entry, hash]) => was.get(entry) !== hash).map(([entry]) => entry),
    ...[...was.keys()].filter((entry) => !is.has(entry)).map((entry) => `without ${entry}`),
  ];
  const more = names.length > MAX_NAMED ? [`and ${names.length - MAX_NAMED} more`] : [];
  return [...names.slice(0, MAX_NAMED), ...more].join(', ') || 'another order';
}

/** Whether entries that both classpaths have come in another order, which decides that of processors and resources. */
export function isReordered(before: Inputs, now: Inputs): boolean {
  const common = ({ classpath }: Inputs, other: Inputs): string => {
    const theirs = new Map(other.classpath);
    return classpath.flatMap(([entry]) => (theirs.has(entry) ? [entry] : [])).join('\0');
  };
  return common(before, now) !== common(now, before);
}

/** The packages in which some jar has a class. */
export const packagesInJars = ({ jarClasses }: Pick<Inputs, 'jarClasses'>): string[] =>
  Object.entries(jarClasses).flatMap(([name, line]) => (/^(package-info(=\S*)?)?$/.test(line) ? [] : [name]));
