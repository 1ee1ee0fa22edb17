import { packagePart } from '../model/names.js';
import type { Batch } from '../model/plan.js';
import type { ProcessorRecord } from '../model/processing.js';
import { generatedSources, type SourceRecords } from '../model/state.js';
import { viewOf } from './processor-reads.js';
import type { Knowledge } from './round.js';

// A processor writes what it would in a clean build if javac gets every source that it looks at, in the same order. One
// that indexes all `@Entity` classes needs them all, even when just one was edited. Those outside the batch are
// process-only: javac parses them, but does not compile them.

/** Returns why javac must get every source for these processors, or undefined if some of the sources will do. */
export function whyAllAreNeeded(running: readonly ProcessorRecord[]): string | undefined {
  for (const { name, listsSources, listsAnnotations, annotations } of running) {
    if (listsSources) return `${name} lists all sources`;
    if (listsAnnotations || annotations.includes('*')) return `${name} goes through all annotations`;
  }
  return undefined;
}

/** Returns the neighbours that must be process-only sources for these processors. */
export function sourcesForProcessors(
  running: readonly ProcessorRecord[],
  batch: Batch,
  { records, factsOf }: Knowledge,
): string[] {
  const isSeen = (file: string): boolean =>
    running.some((processor) => viewOf(processor, records.get(file), factsOf(file)) !== 'nothing');
  // A processor that reads an edited source probably reads the classes that it uses next. Adding them now saves a
  // round.
  const used = new Set([...batch.keys()].filter(isSeen).flatMap((file) => factsOf(file)?.uses ?? []));
  const packages = new Set(running.flatMap((processor) => processor.packages));
  const isLikelyRead = (name: string): boolean => used.has(name) || packages.has(packagePart(name));
  return [...records].flatMap(([file, { info, declares }]) =>
    info && !batch.has(file) && (declares.some(isLikelyRead) || isSeen(file)) ? [file] : [],
  );
}

/** Returns the sources that these processors generated. They may come out differently, and then be compiled. */
export function sourcesGeneratedBy(running: readonly ProcessorRecord[], records: SourceRecords): string[] {
  const names = new Set(running.flatMap(({ outputs }) => outputs.map(({ name }) => name)));
  const isNamed = (className: string): boolean => names.has(`${className.replaceAll('.', '/')}.java`);
  return generatedSources(records).filter((file) => records.get(file)?.declares.some(isNamed));
}
