import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { packagePart } from '../model/names.js';
import type { ProcessorRecord } from '../model/processing.js';

// The source list is the file that describes a build's sources to our javac plugin. SourceList.java gives its layout.
// It is divided into sections by package, so that the plugin decodes only the packages that javac looks into.

/** What a neighbour on javac's command line can do without while processors run. */
export interface Skips {
  skipsLombok?: boolean;
  skipsBodies?: boolean;
}

/** One of the build's own sources. SourceList.java describes the fields. */
export interface ListedSource extends Skips {
  path: string;
  inBatch: boolean;
  /** Whether javac gets the source on its command line. */
  isOnCommandLine: boolean;
  module?: string;
  classes?: readonly string[];
  aliases?: readonly string[];
  classFolder?: string;
  classFiles?: readonly string[];
}

/** A source in the encoding of the source list. An entry can be kept and reused between builds. */
export interface ListEntry {
  /** The source's fields, each ending in a NUL. */
  readonly text: string;
  /** The headings of the sections that the source belongs in, separated by slashes. */
  readonly headings: string;
}

/**
 * The encoded sections of each run, by the run's last entry. A run is a series of consecutive entries with the same
 * headings. Most runs are the same from one build to the next, and are then not encoded again.
 */
const encodedRuns = new WeakMap<ListEntry, { readonly entries: readonly ListEntry[]; readonly bytes: Buffer }>();

/** The heading of a section of sources on javac's command line. It has neither a module nor a package. */
const COMMAND_LINE_HEADING = 'given\0\0\0';

/** Returns the field that tells the plugin how to treat a source. */
export const roleOf = ({ inBatch, skipsLombok, skipsBodies }: Skips & Pick<ListedSource, 'inBatch'>): string =>
  inBatch ? 'batch' : `neighbour${skipsLombok ? '-lombok' : ''}${skipsBodies ? '-bodies' : ''}`;

/** Encodes a source for the source list. */
export function listEntry(source: ListedSource): ListEntry {
  const { module = '', classes = [], aliases = [], classFolder = '', classFiles = [] } = source;
  const fields = [source.path, roleOf(source), classes.join(' '), aliases.join(' '), classFolder, classFiles.join(' ')];
  const classPackages = new Set(classes.filter((name) => name !== 'module-info').map(packagePart));
  const headings = source.isOnCommandLine ? [COMMAND_LINE_HEADING] : [];
  for (const name of new Set([...classPackages, ...aliases.map(packagePart)]))
    headings.push(`${classPackages.has(name) ? 'classes' : 'aliases'}\0${module}\0${name}\0`);
  return { text: `${fields.join('\0')}\0`, headings: headings.join('/') };
}

/**
 * Writes the source list into a folder, removes the files that an earlier round left beside it, and returns the list's path. If `idleProcessors` is
 * passed, no processor but Lombok runs, and each idle one claims its annotations or not, as it did before.
 */
export function writeSourceList(
  folder: string,
  entries: readonly ListEntry[],
  idleProcessors?: readonly ProcessorRecord[],
): string {
  const idleClaims = idleProcessors?.map(({ name, claims }) => (claims ? '+' : '-') + name).join(' ');
  const parts: Buffer[] = [Buffer.from(`${idleClaims ?? 'run'}\0`)];
  let runStart = 0;
  entries.forEach((entry, index) => {
    if (entry.headings === entries[index + 1]?.headings) return;
    parts.push(sectionsOf(entries.slice(runStart, index + 1), entry));
    runStart = index + 1;
  });
  const file = path.join(folder, 'sources');
  writeFileSync(file, Buffer.concat(parts));
  for (const suffix of ['report', 'previous']) rmSync(`${file}.${suffix}`, { force: true });
  return file;
}

/** Returns the bytes for one run of entries: a section under each of its headings, all with the same body. */
function sectionsOf(entries: readonly ListEntry[], last: ListEntry): Buffer {
  const cached = encodedRuns.get(last);
  if (cached?.entries.length === entries.length && entries.every((entry, index) => entry === cached.entries[index]))
    return cached.bytes;
  const body = entries.map(({ text }) => text).join('');
  const headings = last.headings.split('/').filter(Boolean);
  const bytes = Buffer.from(headings.map((heading) => `${heading}${body.length}\0${body}`).join(''));
  encodedRuns.set(last, { entries, bytes });
  return bytes;
}
