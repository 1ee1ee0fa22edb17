import { classAbiHash } from '../../formats/class-abi.js';
import { manifestOf } from '../../formats/manifest.js';
import { withZip, type Zip, type ZipEntry } from '../../formats/zip.js';
import type { Compilation } from '../../model/compilation.js';
import type { Inputs } from '../../model/inputs.js';
import { formatClasses, lineOf, parseClasses } from '../../model/jar-classes.js';
import { packagePart, qualified, simplePart, withOuterNames } from '../../model/names.js';
import { keyOf } from '../../system/hash.js';

type Lines = Inputs['jarClasses'];

/** Where javac looks. */
export interface JarView extends Pick<Inputs, 'classpath' | 'library'> {
  /** Chooses among the versions in a multi-release jar. */
  readonly release: number;
  /** Names a folder without the project's place. */
  readonly keyOfFolder: (folder: string) => string;
}

const VERSIONED = /^META-INF\/versions\/(\d+)\//;
/** No source can name such a class. */
const UNSEEN = /[ =]/;

/** The same packages and used classes as before, as the jars have them now. */
export function rereadJarClasses(before: Lines, view: JarView): Lines {
  const parsed = new Map(Object.entries(before).map(([name, line]) => [name, parseClasses(line)]));
  return read([...parsed.keys()], (name) => Boolean(parsed.get(packagePart(name))?.get(simplePart(name))), view);
}

/** Adds what a compilation has come to use. An edit that uses nothing new opens no jar. */
export function extendJarClasses(before: Lines, { facts, processing }: Compilation, view: JarView): Lines {
  const processors = processing?.processors ?? [];
  const [used, packages] = [new Set<string>(), new Set(processors.flatMap((each) => each.packages))];
  const readByProcessors = new Set(processors.flatMap(({ reads }) => reads));
  for (const each of facts.values()) {
    for (const name of each.uses) used.add(name);
    for (const name of [...each.packages, ...each.wildcards]) packages.add(name);
  }
  for (const name of [...used, ...readByProcessors]) packages.add(packagePart(name));
  const isUsed = (name: string): boolean =>
    used.has(name) ||
    name.endsWith('package-info') ||
    (readByProcessors.size > 0 && withOuterNames(name).some((outer) => readByProcessors.has(outer)));

  const known = new Map([...packages].map((name) => [name, parseClasses(lineOf(before, name))]));
  const lacking = [...known].flatMap(([name, classes]) =>
    lineOf(before, name) === undefined ||
    [...classes].some(([simple, hash]) => !hash && isUsed(qualified(name, simple)))
      ? [name]
      : [],
  );
  if (lacking.length === 0) return before;
  const wasUsed = (name: string): boolean => Boolean(known.get(packagePart(name))?.get(simplePart(name)));
  return { ...before, ...read(lacking, (name) => isUsed(name) || wasUsed(name), view) };
}

/** Lists these packages in every jar, and reads just the classes that are used and not hidden by an earlier jar's. */
function read(packages: readonly string[], isUsed: (name: string) => boolean, view: JarView): Lines {
  const found = new Map(packages.map((name) => [name, new Map<string, string>()]));
  const wanted = new Set(packages.map((name) => name.replaceAll('.', '/')));
  const folders: string[] = [];
  for (const [entry, isJar] of packages.length > 0 ? view.classpath : []) {
    if (!isJar) {
      folders.push(view.keyOfFolder(entry));
      continue;
    }
    ignoringDamage(entry, (zip) => {
      for (const [name, zipEntry] of classesIn(zip, entry, wanted, view.release)) {
        const [classes, simple] = [found.get(packagePart(name)), simplePart(name)];
        if (!classes || classes.has(simple)) continue;
        // Where a folder has the class too, it matters which of the two comes first.
        const place = name in view.library ? folders : [];
        classes.set(simple, isUsed(name) ? keyOf([classAbiHash(zip.read(zipEntry)), place]) : '');
      }
    });
  }
  return Object.fromEntries([...found].map(([name, classes]) => [name, formatClasses(classes)]));
}

/** A jar that cannot be read fails the compile, or has changed since it was stamped, which the next look notices. */
function ignoringDamage(jar: string, use: (zip: Zip) => void): void {
  try {
    withZip(jar, use);
  } catch {
    return;
  }
}

function classesIn(zip: Zip, jar: string, folders: ReadonlySet<string>, release: number): Map<string, ZipEntry> {
  const chosen = new Map<string, ZipEntry>();
  const versions = new Map<string, number>();
  let isMultiRelease: boolean | undefined;
  for (const entry of zip.entries) {
    if (!entry.name.endsWith('.class')) continue;
    const [prefix = '', digits = '0'] = (entry.name.startsWith('META-INF/') && VERSIONED.exec(entry.name)) || [];
    const [file, version] = [entry.name.slice(prefix.length, -'.class'.length), Number(digits)];
    if (!folders.has(file.slice(0, Math.max(0, file.lastIndexOf('/')))) || UNSEEN.test(file)) continue;
    if (prefix && (version > release || !(isMultiRelease ??= manifestOf(zip, jar).isMultiRelease))) continue;
    const name = file.replaceAll('/', '.');
    if (name === 'module-info' || version < (versions.get(name) ?? 0)) continue;
    versions.set(name, version);
    chosen.set(name, entry);
  }
  return chosen;
}
