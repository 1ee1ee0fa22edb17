import { classAbiHash } from '../../formats/class-abi.js';
import { manifestOf } from '../../formats/manifest.js';
import { withZip, type Zip, type ZipEntry } from '../../formats/zip.js';
import type { Compilation } from '../../model/compilation.js';
import type { Inputs } from '../../model/inputs.js';
import { formatClasses, lineOf, parseClasses, type PackageClasses } from '../../model/jar-classes.js';
import { asMember, packagePart, qualified, simplePart, withOuterNames } from '../../model/names.js';
import { keyOf } from '../../system/hash.js';

// This file keeps Inputs.jarClasses current: what the jars on the classpath hold in the packages that a build uses.

type JarClasses = Inputs['jarClasses'];

/** The classpath as javac sees it. */
export interface JarView extends Pick<Inputs, 'classpath' | 'library'> {
  /** The Java release that chooses among the versions of a class in a multi-release jar. */
  readonly release: number;
  /** Returns a key for a folder that does not depend on where the project lies. */
  readonly keyOfFolder: (folder: string) => string;
}

/** Matches the start of a versioned entry in a multi-release jar, and captures its release. */
const VERSIONED = /^META-INF\/versions\/(\d+)\//;
/**
 * Matches a class file's name that has a dot, a hyphen or a separator of the stored format. javac passes over such a
 * class, so it is left out.
 */
const UNNAMEABLE = /[ =.]|(?<!(^|\/)package)-|-(?!info$)/;

/** Reads the same packages and used classes as `before` holds, as the jars have them now. */
export function rereadJarClasses(before: JarClasses, view: JarView): JarClasses {
  const parsed = new Map(Object.entries(before).map(([name, line]) => [name, parseClasses(line)]));
  return readPackages([...parsed.keys()], (name) => hasHash(parsed, name), view);
}

/**
 * Returns `before` with the packages and classes that a compilation newly uses. If there are none, no jar is opened.
 */
export function extendJarClasses(before: JarClasses, { facts, processing }: Compilation, view: JarView): JarClasses {
  const processors = processing?.processors ?? [];
  const used = new Set<string>();
  const lookedUp = new Set<string>();
  const packages = new Set(processors.flatMap((processor) => processor.packages));
  const readByProcessors = new Set(processors.flatMap(({ reads }) => reads));
  for (const sourceFacts of facts.values()) {
    for (const name of sourceFacts.uses) used.add(name);
    for (const name of sourceFacts.names) lookedUp.add(name);
    for (const name of [...sourceFacts.packages, ...sourceFacts.wildcards]) packages.add(name);
  }
  for (const name of [...used, ...readByProcessors]) packages.add(packagePart(name));
  // A class that javac finds under a name and rejects, as for its access, decides the result as much as one that it takes.
  const isUsed = (name: string): boolean =>
    used.has(name) ||
    lookedUp.has(simplePart(name)) ||
    lookedUp.has(asMember(name)?.member ?? '') ||
    name.endsWith('package-info') ||
    (readByProcessors.size > 0 && withOuterNames(name).some((outer) => readByProcessors.has(outer)));

  const recorded = new Map([...packages].map((name) => [name, parseClasses(lineOf(before, name))]));
  // A folder may have gained a class since its hash was made, and the hash must then tell which of the two comes first.
  const needsHash = (name: string, hash: string): boolean => (hash ? name in view.library : isUsed(name));
  const isIncomplete = (name: string, classes: PackageClasses): boolean =>
    lineOf(before, name) === undefined ||
    [...classes].some(([simple, hash]) => needsHash(qualified(name, simple), hash));
  const incomplete = [...recorded].filter(([name, classes]) => isIncomplete(name, classes)).map(([name]) => name);
  if (incomplete.length === 0) return before;
  return { ...before, ...readPackages(incomplete, (name) => isUsed(name) || hasHash(recorded, name), view) };
}

/** Whether a class has a hash in these packages, which means that an earlier build used it. */
const hasHash = (packages: ReadonlyMap<string, PackageClasses>, name: string): boolean =>
  Boolean(packages.get(packagePart(name))?.get(simplePart(name)));

/** Lists these packages in every jar, and hashes just the classes that are used and not hidden by an earlier jar's. */
function readPackages(packages: readonly string[], isUsed: (name: string) => boolean, view: JarView): JarClasses {
  if (packages.length === 0) return {};
  const classesByPackage = new Map(packages.map((name) => [name, new Map<string, string>()]));
  const wanted = new Set(packages.map((name) => name.replaceAll('.', '/')));
  const folders: string[] = [];
  for (const [entry, jarHash] of view.classpath) {
    if (!jarHash) {
      folders.push(view.keyOfFolder(entry));
      continue;
    }
    withReadableJar(entry, (zip) => {
      for (const [name, zipEntry] of classesIn(zip, entry, wanted, view.release)) {
        const classes = classesByPackage.get(packagePart(name));
        const simple = simplePart(name);
        if (!classes || classes.has(simple)) continue;
        // Where a folder has the class too, it matters which of the two comes first.
        const earlierFolders = name in view.library ? folders : [];
        classes.set(simple, isUsed(name) ? keyOf([abiOf(zip, zipEntry), earlierFolders]) : '');
      }
    });
  }
  return Object.fromEntries([...classesByPackage].map(([name, classes]) => [name, formatClasses(classes)]));
}

/** Returns the hash of a class's ABI. An entry that cannot be unpacked still hides the classes of later jars. */
function abiOf(zip: Zip, entry: ZipEntry): string | null {
  try {
    return classAbiHash(zip.read(entry));
  } catch {
    return 'damaged';
  }
}

/**
 * Opens a jar for `use`, and ignores any failure. A jar that cannot be read either fails the compile, or has changed
 * since it was stamped, which the next survey notices.
 */
function withReadableJar(jar: string, use: (zip: Zip) => void): void {
  try {
    withZip(jar, use);
  } catch {
    return;
  }
}

/** Returns the entries that javac would take from a jar for the classes in these package folders, by class name. */
function classesIn(zip: Zip, jar: string, folders: ReadonlySet<string>, release: number): Map<string, ZipEntry> {
  const chosen = new Map<string, ZipEntry>();
  const versions = new Map<string, number>();
  let isMultiRelease: boolean | undefined;
  for (const entry of zip.entries) {
    if (!entry.name.endsWith('.class')) continue;
    const [prefix = '', digits = '0'] = (entry.name.startsWith('META-INF/') && VERSIONED.exec(entry.name)) || [];
    const file = entry.name.slice(prefix.length, -'.class'.length);
    const version = Number(digits);
    const folder = file.slice(0, Math.max(0, file.lastIndexOf('/')));
    if (!folders.has(folder) || UNNAMEABLE.test(file)) continue;
    if (prefix) {
      if (version > release) continue;
      isMultiRelease ??= manifestOf(zip, jar).isMultiRelease;
      if (!isMultiRelease) continue;
    }
    const name = file.replaceAll('/', '.');
    if (version < (versions.get(name) ?? 0)) continue;
    versions.set(name, version);
    chosen.set(name, entry);
  }
  return chosen;
}
