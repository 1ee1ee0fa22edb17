import { statOf } from '../files/stat.js';
import { walk } from '../files/walk.js';

/** For each file, a mark that changes when it is written. */
export type Listing = ReadonlyMap<string, string>;

export function listFiles(folders: readonly string[], enter?: (folder: string, name: string) => boolean): Listing {
  return new Map(folders.flatMap((folder) => walk(folder, { enter })).map((file) => [file, markOf(file)]));
}

/** Compilers do not say what they wrote, so it is found by comparing. */
export const writtenBetween = (before: Listing, after: Listing): string[] =>
  [...after].filter(([file, mark]) => before.get(file) !== mark).map(([file]) => file);

/** The same, where no later listing is needed: a new file is not looked at. */
export const writtenSince = (before: Listing, folder: string): string[] =>
  walk(folder).filter((file) => !before.has(file) || before.get(file) !== markOf(file));

function markOf(file: string): string {
  const stats = statOf(file);
  return `${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`;
}
