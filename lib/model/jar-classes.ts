// Inputs.jarClasses has one line for each package, so that thousands of classes cost a build next to nothing until a jar
// changes. A line lists simple binary names between spaces. A class that the build uses, or whose name it looks up, is
// followed by "=" and a hash of its ABI, as the first jar on the classpath has it. Of any other class, only the name can
// matter.

/** The hash of each class in a package, by its simple binary name. The hash is empty for a class that is not used. */
export type PackageClasses = ReadonlyMap<string, string>;

/** Returns the line for a package, such as `Helper List=3fa9`. */
export const formatClasses = (classes: PackageClasses): string =>
  [...classes]
    .map(([name, hash]) => (hash === '' ? name : `${name}=${hash}`))
    .sort()
    .join(' ');

/** Reads a line that `formatClasses` wrote. */
export function parseClasses(line = ''): Map<string, string> {
  const words = line.split(' ').filter(Boolean);
  const pairs = words.map((word) => word.split('='));
  return new Map(pairs.map(([name = '', hash = '']) => [name, hash]));
}

/** Returns a package's line. Inherited properties are ignored, as a package may be called "constructor". */
export const lineOf = (lines: Readonly<Record<string, string>>, name: string): string | undefined =>
  Object.hasOwn(lines, name) ? lines[name] : undefined;
