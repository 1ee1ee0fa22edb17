// Inputs.jarClasses has one line for each package, so that thousands of classes cost a build next to nothing until a jar
// changes. A line lists simple binary names between spaces. A class that the build uses is followed by "=" and a hash of
// its ABI, as the first jar on the classpath has it. Of any other class, only the name can matter.

/** The classes of a package; the hash is empty for one that is not used. */
export type PackageClasses = ReadonlyMap<string, string>;

export const formatClasses = (classes: PackageClasses): string =>
  [...classes]
    .map(([name, hash]) => (hash === '' ? name : `${name}=${hash}`))
    .sort()
    .join(' ');

export const parseClasses = (line = ''): Map<string, string> =>
  new Map(
    line
      .split(' ')
      .filter(Boolean)
      .map((word) => {
        const [name = '', hash = ''] = word.split('=');
        return [name, hash];
      }),
  );

/** A package may be called "constructor". */
export const lineOf = (lines: Readonly<Record<string, string>>, name: string): string | undefined =>
  Object.hasOwn(lines, name) ? lines[name] : undefined;
