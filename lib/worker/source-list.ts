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
  isGiven: boolean;
  module?: string;
  classes?: readonly string[];
  aliases?: readonly string[];
  classFolder?: string;
  classFiles?: readonly string[];
}

/** A source as the file has it, with the headings of the sections that it belongs in. It can be kept between builds. */
export interface ListEntry {
  readonly text: string;
  readonly headings: readonly string[];
}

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
      ...(source.isGiven ? [GIVEN] : []),
      ...packages.map((name) => `${filled.has(name) ? 'classes' : 'aliases'}\0${module}\0${name}\0`),
    ],
  };
}

/** With `idle`, no processor but Lombok runs, and each of these answers javac as it did before. */
export function writeSourceList(
  folder: string,
  entries: readonly ListEntry[],
  idle?: readonly ProcessorRecord[],
): string {
  const sections = new Map<string, string[]>();
  for (const { text, headings } of entries)
    for (const heading of headings) if (!sections.get(heading)?.push(text)) sections.set(heading, [text]);
  const parts = [`${idle?.map(({ name, claims }) => (claims ? '+' : '-') + name).join(' ') ?? 'run'}\0`];
  for (const [heading, texts] of sections) {
    const body = texts.join('');
    parts.push(`${heading}${body.length}\0`, body);
  }
  const file = path.join(folder, 'sources');
  writeFileSync(file, parts.join(''));
  rmSync(`${file}.report`, { force: true });
  return file;
}
