import path from 'node:path';
import { mtimeOf } from '../system/stamp.js';
import type { Source } from '../model/source.js';

export interface ClassLookup {
  /** Undefined when classes lie beside the sources. */
  readonly destdir: string | undefined;
  /** When a file was last written; undefined when it is missing. */
  timeOf(file: string): number | undefined;
  /** A source's top-level types; null when it has only package and import lines. */
  typesOf(source: Source): string[] | null;
}

/** Ant's rule: a source is stale when its class is missing or older. Returns the stale ones with their reasons. */
export function staleByTimestamps(sources: readonly Source[], lookup: ClassLookup): Map<string, string> {
  const reasons = sources
    .map((source) => [source.path, whyStale(source, lookup)] as const)
    .filter(([, reason]) => reason !== undefined);
  // With no state to remember them by, sources that yield no class would start the compiler on every run.
  return new Map(reasons.some(([, reason]) => reason !== NO_CLASS) ? (reasons as [string, string][]) : []);
}

/** The folder in which the compiler puts a source's classes. */
export function classFolder(source: Source, destdir: string | undefined): string {
  if (destdir === undefined) return path.dirname(source.path);
  const below = source.path.endsWith('.java') ? (source.info.package ?? '').split('.') : [path.dirname(source.name)];
  return path.join(destdir, source.module ?? '', ...below);
}

export const baseName = (source: Source): string => path.parse(source.path).name;

const NO_CLASS = 'yields no class';

function whyStale(source: Source, lookup: ClassLookup): string | undefined {
  if (source.problem) return 'cannot be read';
  if (source.inMemory || !source.info.stamp) return 'was made or changed in memory';
  const timeOf = (name: string): number | undefined =>
    lookup.timeOf(path.join(classFolder(source, lookup.destdir), `${name}.class`));
  let classTime = timeOf(baseName(source));
  if (classTime !== undefined && classTime >= mtimeOf(source.info.stamp)) return undefined;

  if (source.path.endsWith('.java') && !baseName(source).endsWith('-info')) {
    const types = lookup.typesOf(source);
    if (types === null) return NO_CLASS;
    if (types[0] !== undefined && !types.includes(baseName(source))) classTime = timeOf(types[0]) ?? classTime;
  } else if (baseName(source) === 'package-info' && !source.info.package) {
    return NO_CLASS;
  }
  if (classTime === undefined) return 'has no class';
  return classTime < mtimeOf(source.info.stamp) ? 'is newer than its class' : undefined;
}
