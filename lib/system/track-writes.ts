import { statOf } from './stat.js';
import { walk } from './walk.js';

/** Compilers do not say what they wrote. The returned function finds it, by comparing with the folders as they are now. */
export function trackWrites(
  folders: readonly string[],
  enter?: (folder: string, name: string) => boolean,
): () => string[] {
  const list = (): string[] => folders.flatMap((folder) => walk(folder, { enter }));
  const before = new Map(list().map((file) => [file, markOf(file)]));
  return () => list().filter((file) => !before.has(file) || before.get(file) !== markOf(file));
}

/** Changes when the file is written. */
function markOf(file: string): string {
  const stats = statOf(file);
  return `${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`;
}
