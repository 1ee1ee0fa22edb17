import type { Inputs } from '../../model/inputs.js';
import { lineOf, parseClasses, type PackageClasses } from '../../model/jar-classes.js';
import { packagePart, simplePart } from '../../model/names.js';
import { keyOf } from '../../system/hash.js';

// When javac finds both a class file and a source for a class, it takes the newer. So their times are inputs, but only
// then. The task's own sources never count, as javac is given those, whatever the paths hold.

/** A class file or source in a folder on a path. */
interface TimedFile {
  readonly file: string;
  readonly isSource: boolean;
  /** The modification time in whole milliseconds, as javac compares it. */
  readonly mtime: number;
}

/** Collects the times of the class files and sources in folders, and tells how they bear on what javac reads. */
export class FileTimes {
  private readonly filesByClass = new Map<string, TimedFile[]>();
  private readonly classesWithSource = new Set<string>();

  /** Adds a file of the class `name`. Returns how its time compares with each earlier file of the other kind. */
  add(name: string, file: string, exactMtime: number): string {
    const added = { file, isSource: file.endsWith('.java'), mtime: Math.floor(exactMtime) };
    const earlier = this.filesByClass.get(name) ?? [];
    this.filesByClass.set(name, [...earlier, added]);
    if (added.isSource) this.classesWithSource.add(name);
    return earlier
      .filter(({ isSource }) => isSource !== added.isSource)
      .map(({ mtime }) => '<=>'.charAt(Math.sign(added.mtime - mtime) + 1))
      .join('');
  }

  /**
   * Adds the times themselves to the hashes in `inputs`, wherever a class file or its source may be in a jar. An entry's
   * time depends on the compiler's time zone, so it is not compared: any change on either side counts. With
   * `hasUnlistedClasses`, a jar outside the classpath may hold the class file of any source.
   */
  addRivalsInJars(inputs: Inputs, hasUnlistedClasses: boolean): void {
    const { library, files, jars, jarClasses, classpath } = inputs;
    let jarsKey: string | undefined;
    const keyOfJars = (): string => (jarsKey ??= keyOf(classpath.flatMap(([, hash]) => hash || [])));
    const parsed = new Map<string, PackageClasses>();
    const classesIn = (name: string): PackageClasses => {
      const classes = parsed.get(name) ?? parseClasses(lineOf(jarClasses, name));
      parsed.set(name, classes);
      return classes;
    };

    for (const name of this.classesWithSource) {
      const isInJar = classesIn(packagePart(name)).has(simplePart(name));
      if (!isInJar && !hasUnlistedClasses) continue;
      const sources = (this.filesByClass.get(name) ?? []).filter(({ isSource }) => isSource);
      const times = `@${keyOf([sources.map(timeOf), isInJar && keyOfJars()])} `;
      if (name in library) library[name] += times;
      else for (const { file } of sources) files[file] += times;
    }
    // A jar from which javac takes sources is watched whole, and only the packages of those sources are on record.
    for (const [jar, { sourcePackages }] of Object.entries(jars)) {
      if (!sourcePackages || !(jar in files)) continue;
      const classFiles = this.classFilesIn(new Set(sourcePackages));
      const isInJar = sourcePackages.some((name) => classesIn(name).size > 0);
      if (isInJar || classFiles.length > 0) files[jar] += `@${keyOf([classFiles.map(timeOf), isInJar && keyOfJars()])}`;
    }
  }

  private classFilesIn(packages: ReadonlySet<string>): TimedFile[] {
    return [...this.filesByClass].flatMap(([name, files]) =>
      packages.has(packagePart(name)) ? files.filter(({ isSource }) => !isSource) : [],
    );
  }
}

/** Returns a file's time with the offset of the local time zone, in which javac reads the time of a jar's entry. */
const timeOf = ({ mtime }: TimedFile): number[] => [mtime, new Date(mtime).getTimezoneOffset()];
