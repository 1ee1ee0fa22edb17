import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { packagePart } from '../model/names.js';
import type { ProcessorRecord } from '../model/processing.js';

// The file that describes a build's sources to our javac plugin. SourceList.java has its layout. It is divided by package,
// so that the plugin decodes only the packages that javac looks into.

/** One of the build's own sources. SourceList.java describes the fields. */
export interface ListedSource {
  path: string;
  inBatch: boolean;
  /** javac gets it on its command line. */
  isOnCommandLine: boolean;
  module?: string;
  classes?: readonly string[];
  aliases?: readonly string[];
  classFolder?: string;
  classFiles?: readonly string[];
}

/** A source as the file has it. It can be kept between builds. */
export interface ListEntry {
  readonly text: string;
  /** Those of the sections that it belongs in, between slashes. */
  readonly headings: string;
}

/** Sources in a row with the same headings, and their sections. Found by the last of them. */
const runs = new WeakMap<ListEntry, { readonly entries: readonly ListEntry[]; readonly bytes: Buffer }>();

const GIVEN = 'given\0\0\0';

export function listEntry(source: ListedSource): ListEntry {
  const { module = '', classes = [], aliases = [], classFolder = '', classFiles = [] } = source;
  const role = source.inBatch ? 'batch' : 'neighbour';
  const fields = [source.path, role, classes.join(' '), aliases.join(' '), classFolder, classFiles.join(' ')];
  const [filled, named] = [
    new Set(classes.filter((name) => name !== 'module-info').map(packagePart)),
    aliases.map(packagePart),
  ];
  const packages = [...new Set([...filled, ...named])];
  return {
    text: `${fields.join('\0')}\0`,
    headings: [
      ...(source.isOnCommandLine ? [GIVEN] : []),
      ...packages.map((name) => `${filled.has(name) ? 'classes' : 'aliases'}\0${module}\0${name}\0`),
    ].join('/'),
  };
}

/** With `idle`, no processor but Lombok runs, and each of these answers javac as it did before. */
export function writeSourceList(
  folder: string,
  entries: readonly ListEntry[],
  idle?: readonly ProcessorRecord[],
): string {
  const parts: Buffer[] = [
    Buffer.from(`${idle?.map(({ name, claims }) => (claims ? '+' : '-') + name).join(' ') ?? 'run'}\0`),
  ];
  let start = 0;
  entries.forEach((entry, index) => {
    if (entry.headings === entries[index + 1]?.headings) return;
    parts.push(sectionsOf(entries.slice(start, index + 1), entry));
    start = index + 1;
  });
  const file = path.join(folder, 'sources');
  writeFileSync(file, Buffer.concat(parts));
  rmSync(`${file}.report`, { force: true });
  return file;
}

function sectionsOf(entries: readonly ListEntry[], last: ListEntry): Buffer {
  const known = runs.get(last);
  if (known?.entries.length === entries.length && entries.every((entry, index) => entry === known.entries[index]))
    return known.bytes;
  const body = entries.map(({ text }) => text).join('');
  const headings = last.headings.split('/').filter(Boolean);
  const bytes = Buffer.from(headings.map((heading) => `${heading}${body.length}\0${body}`).join(''));
  runs.set(last, { entries, bytes });
  return bytes;
}
