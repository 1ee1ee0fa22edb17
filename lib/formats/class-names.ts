import path from 'node:path';
import { baseName, classFolder } from '../plan/timestamps.js';
import { typesOf } from './outline.js';
import { textOf } from '../survey/sources/read.js';
import type { Source } from '../model/source.js';

/** Where the compiler does not say which source a class file came from, its name does. */
export function ownerByName(
  sources: readonly Source[],
  destdir: string | undefined,
  encoding: string | undefined,
): (file: string) => string | undefined {
  const stems = new Map(
    sources.flatMap((source) => {
      const names = [baseName(source), ...(typesOf(textOf(source, encoding)) ?? [])];
      return names.map((name) => [path.join(classFolder(source, destdir), name), source.path] as const);
    }),
  );
  const ownerOf = (stem: string): string | undefined =>
    stems.get(stem) ?? (path.basename(stem).includes('$') ? ownerOf(stem.slice(0, stem.lastIndexOf('$'))) : undefined);
  return (file) => (file.endsWith('.class') ? ownerOf(file.slice(0, -'.class'.length)) : undefined);
}
