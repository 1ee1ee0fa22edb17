import path from 'node:path';
import { byCodeUnit, nameUnder, unique } from './paths.js';
import { exists, isDirectory } from './stat.js';
import { listFolder } from './walk.js';

/** Matches glob syntax: a wildcard, a character class, braces, or an extended group such as `+(a|b)`. */
const GLOB = /[*?[{]|[+@!]\(/;

/** What the entries of a path stand for: jars and class folders, as on a classpath, or only folders. */
type EntryKind = 'classes' | 'folders';

/** Replaces each glob with its sorted matches. A path that exists is never a glob, whatever characters it has. */
export async function expandGlobs(entries: readonly string[], kind: EntryKind): Promise<string[]> {
  const expanded = await Promise.all(entries.map((entry) => (isGlob(entry) ? expandGlob(entry, kind) : [entry])));
  return unique(expanded.flat());
}

/** Returns the sorted paths of the jars in a folder, which is what `folder/*` means on a Java classpath. */
export const jarsIn = (folder: string): string[] =>
  listFolder(folder)
    .filter(({ name }) => isJar(name))
    .map(({ name }) => path.join(folder, name))
    .sort(byCodeUnit);

/** Splits a path into the folder above its first wildcard, and the pattern below that. One that is no glob stays whole. */
export function splitGlob(entry: string): { base: string; pattern?: string } {
  let base = entry;
  while (isGlob(base) && base !== path.dirname(base)) base = path.dirname(base);
  return base === entry ? { base } : { base, pattern: nameUnder(entry, base) };
}

const isJar = (file: string): boolean => /\.jar$/i.test(file);

const isGlob = (entry: string): boolean => GLOB.test(entry) && !exists(entry);

/** Returns one glob's sorted matches. On a path of classes, a final `*` matches only jars, as it does in Java. */
async function expandGlob(entry: string, kind: EntryKind): Promise<string[]> {
  // The pattern starts below the deepest folder that exists, so special characters in that folder's path are literal.
  let base = path.dirname(entry);
  while (!isDirectory(base) && base !== path.dirname(base)) base = path.dirname(base);
  const pattern = path.relative(base, entry).replaceAll(path.sep, '/');
  if (!GLOB.test(pattern)) return [entry];
  if (kind === 'classes' && pattern === '*') return jarsIn(base);

  const { glob } = await import('tinyglobby');
  const matches = (await glob(pattern, { cwd: base, onlyFiles: false, expandDirectories: false }))
    .map((name) => path.resolve(base, name))
    .sort(byCodeUnit);
  if (kind === 'folders') return matches.filter(isDirectory);
  return pattern.endsWith('/*') ? matches.filter(isJar) : matches;
}
