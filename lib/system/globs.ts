import path from 'node:path';
import { byCodeUnit, unique } from './paths.js';
import { exists, isDirectory } from './stat.js';
import { listFolder } from './walk.js';

const GLOB = /[*?[{]|[+@!]\(/;

/** Replaces each glob by its sorted matches. A name that exists is never a glob, whatever characters it holds. */
export async function expandGlobs(entries: readonly string[], kind: 'classes' | 'folders'): Promise<string[]> {
  const expanded = await Promise.all(entries.map((entry) => (isGlob(entry) ? matches(entry, kind) : [entry])));
  return unique(expanded.flat());
}

/** What `folder/*` means to Java. */
export const jarsIn = (folder: string): string[] =>
  listFolder(folder)
    .filter(({ name }) => /\.jar$/i.test(name))
    .map(({ name }) => path.join(folder, name))
    .sort(byCodeUnit);

const isGlob = (entry: string): boolean => GLOB.test(entry) && !exists(entry);

async function matches(entry: string, kind: 'classes' | 'folders'): Promise<string[]> {
  let start = path.dirname(entry);
  while (!isDirectory(start) && start !== path.dirname(start)) start = path.dirname(start);
  const pattern = path.relative(start, entry).replaceAll(path.sep, '/');
  if (!GLOB.test(pattern)) return [entry];
  if (kind === 'classes' && pattern === '*') return jarsIn(start);

  const { glob } = await import('tinyglobby');
  const found = (await glob(pattern, { cwd: start, onlyFiles: false, expandDirectories: false }))
    .map((name) => path.resolve(start, name))
    .sort(byCodeUnit);
  if (kind === 'folders') return found.filter(isDirectory);
  return pattern.endsWith('/*') ? found.filter((file) => /\.jar$/i.test(file)) : found;
}
