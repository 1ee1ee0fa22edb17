import path from 'node:path';
import { BuildError } from './errors.js';

/** Returns whether `file` is `folder` or lies below it. Both paths must be absolute and normalised. */
export function isInside(file: string, folder: string, { sep }: path.PlatformPath = path): boolean {
  const inner = sep === '\\' ? file.toLowerCase() : file;
  const outer = sep === '\\' ? folder.toLowerCase() : folder;
  if (!inner.startsWith(outer)) return false;
  return inner.length === outer.length || outer.endsWith(sep) || inner[outer.length] === sep;
}

/** Returns a file's path relative to a folder that contains it, with forward slashes. */
export function nameUnder(file: string, folder: string, { sep }: path.PlatformPath = path): string {
  const name = file.slice(folder.endsWith(sep) ? folder.length : folder.length + 1);
  return sep === '/' ? name : name.replaceAll(sep, '/');
}

/** Returns a folder and all the folders above it, nearest first. */
export const foldersUpFrom = (folder: string): string[] =>
  unique(folder.split(path.sep).map((_name, up) => path.resolve(folder, '../'.repeat(up))));

/** Compares strings by their UTF-16 code units, as Ant does, so that the order does not depend on the locale. */
export function byCodeUnit(a: string, b: string): number {
  if (a < b) return -1;
  return a > b ? 1 : 0;
}

/** Returns the items without repeats, in the order of their first appearance. */
export const unique = <T>(items: Iterable<T>): T[] => [...new Set(items)];

/** Joins the entries of a search path, such as a classpath, with the system's separator. */
export const joinPath = (entries: readonly string[]): string => entries.join(path.delimiter);

/**
 * Returns an entry of a search path, or throws if it contains the path separator. The separator cannot be escaped, so
 * javac would take such an entry for two, and find neither.
 */
export function checkPathEntry(entry: string): string {
  if (!entry.includes(path.delimiter)) return entry;
  throw new BuildError(
    `The compiler cannot be given ${entry}, as "${path.delimiter}" is the separator of its paths. Rename the folder or file that has it, or reach it through a link.`,
  );
}

/**
 * Returns a function that resolves file names with forward slashes against `root`. For thousands of names it is faster
 * than `path.resolve`, because it resolves each folder only once.
 */
export function resolverFrom(root: string, platform: path.PlatformPath = path): (name: string) => string {
  const folders = new Map<string, string>();
  return (name) => {
    const prefix = name.slice(0, name.lastIndexOf('/') + 1);
    // Resolving a dummy name and cutting it off leaves the folder with exactly one final separator, even at a root.
    const folder = folders.get(prefix) ?? platform.resolve(root, prefix, 'x').slice(0, -1);
    folders.set(prefix, folder);
    return folder + name.slice(prefix.length);
  };
}
