import { readFileSync } from 'node:fs';
import path from 'node:path';
import { baseName, classFolder, type Source } from '../model/source.js';
import { decode } from '../system/text.js';
import { typesOf } from './outline.js';

/** A source's top-level types; null when it has only package and import lines. */
export const topLevelTypes = (source: Source, encoding: string | undefined): string[] | null =>
  typesOf(decode(source.copy ?? readFileSync(source.path), encoding));

/** Returns a function that tells a class file's source from its name, for compilers that do not report it. */
export function sourceByClassName(
  sources: readonly Source[],
  destdir: string | undefined,
  encoding: string | undefined,
): (file: string) => string | undefined {
  const stems = new Map(
    sources.flatMap((source) => {
      const names = [baseName(source), ...(topLevelTypes(source, encoding) ?? [])];
      return names.map((name) => [path.join(classFolder(source, destdir), name), source.path] as const);
    }),
  );
  const sourceOf = (stem: string): string | undefined =>
    stems.get(stem) ?? (path.basename(stem).includes('$') ? sourceOf(stem.slice(0, stem.lastIndexOf('$'))) : undefined);
  return (file) => (file.endsWith('.class') ? sourceOf(file.slice(0, -'.class'.length)) : undefined);
}
