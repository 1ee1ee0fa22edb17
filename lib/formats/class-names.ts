import { readFileSync } from 'node:fs';
import path from 'node:path';
import { baseName, classFolder, type Source } from '../model/source.js';
import { decode } from '../system/text.js';
import { typesOf } from './outline.js';

/** Reads a source and returns the names of its top-level types, or null if it has only package and import lines. */
export const topLevelTypes = (source: Source, encoding: string | undefined): string[] | null =>
  typesOf(decode(source.copy ?? readFileSync(source.path), encoding));

/** Returns a function that finds a class file's source from the file's path, for compilers that do not report it. */
export function sourceByClassName(
  sources: readonly Source[],
  destdir: string | undefined,
  encoding: string | undefined,
): (file: string) => string | undefined {
  // A stem is the path of a class file without ".class".
  const sourceByStem = new Map(
    sources.flatMap((source) => {
      const names = [baseName(source), ...(topLevelTypes(source, encoding) ?? [])];
      return names.map((name) => [path.join(classFolder(source, destdir), name), source.path] as const);
    }),
  );
  return (file) => {
    if (!file.endsWith('.class')) return undefined;
    let stem = file.slice(0, -'.class'.length);
    // A nested class, such as Outer$Inner, has the source of the class around it.
    while (!sourceByStem.has(stem) && path.basename(stem).includes('$')) stem = stem.slice(0, stem.lastIndexOf('$'));
    return sourceByStem.get(stem);
  };
}
