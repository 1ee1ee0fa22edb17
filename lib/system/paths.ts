import path from 'node:path';
import { BuildError } from './errors.js';

/** Whether `file` is `folder` or lies below it. Both are absolute and normal. */
export function isInside(file: string, folder: string, { sep }: path.PlatformPath = path): boolean {
  const [inner, outer] = sep === '\\' ? [file.toLowerCase(), folder.toLowerCase()] : [file, folder];
  return (
    inner.startsWith(outer) && (inner.length === outer.length || outer.endsWith(sep) || inner[outer.length] === sep)
  );
}

/** The path of a file below a folder, with forward slashes. */
export function nameUnder(file: string, folder: string, { sep }: path.PlatformPath = path): string {
  const name = file.slice(folder.endsWith(sep) ? folder.length : folder.length + 1);
  return sep === '/' ? name : name.replaceAll(sep, '/');
}

/** A folder and all those above it, nearest first. */
export const foldersUpFrom = (folder: string): string[] =>
  unique(folder.split(path.sep).map((_name, up) => path.resolve(folder, '../'.repeat(up))));

/** By UTF-16 code units, as Ant sorts, whatever the locale. */
export const byCodeUnit = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

export const unique = <T>(items: Iterable<T>): T[] => [...new Set(items)];

export const joinPath = (entries: readonly string[]): string => entries.join(path.delimiter);

/** A path has no way to escape its separator, so javac would take such an entry for two, and find neither. */
export function checkPathEntry(entry: string): string {
  if (!entry.includes(path.delimiter)) return entry;
  throw new BuildError(
    `The compiler cannot be given ${entry}, as "${path.delimiter}" is the separator of its paths. Rename the folder or file that has it, or reach it through a link.`,
  );
}

/** `path.resolve` for thousands of files' names, with forward slashes: each folder is resolved once. */
export function resolverFrom(root: string, platform: path.PlatformPath = path): (name: string) => string {
  const folders = new Map<string, string>();
  return (name) => {
    const start = name.slice(0, name.lastIndexOf('/') + 1);
    const folder = folders.get(start) ?? platform.resolve(root, start, 'x').slice(0, -1);
    folders.set(start, folder);
    return folder + name.slice(start.length);
  };
}
