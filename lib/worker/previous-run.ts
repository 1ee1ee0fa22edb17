import { writeFileSync } from 'node:fs';
import type { ProcessorOutput, ProcessorRecord } from '../model/processing.js';
import { roleOf, type Skips } from './source-list.js';

// This file tells our javac plugin what it may reuse of the processors' previous run. PreviousRun.java gives its layout.

/** A processor of the previous run. */
export interface EarlierProcessor extends Pick<ProcessorRecord, 'name' | 'claims'> {
  readonly isIdle: boolean;
  /** The files to write in an idle processor's place, each with the path to read it from. */
  readonly outputs: readonly (ProcessorOutput & { readonly file: string })[];
}

/** A generated source that need not be compiled if it comes out the same. */
export interface ReusableSource extends Pick<ProcessorOutput, 'name' | 'hash'>, Skips {}

/** Writes the file beside a source list. The processors must be in javac's order. */
export function writePreviousRun(
  sourceList: string,
  processors: readonly EarlierProcessor[],
  sources: readonly ReusableSource[],
): void {
  const fields = [
    ...processors.flatMap(({ name, isIdle, claims, outputs }) => [
      ...['processor', name, isIdle, claims],
      ...outputs.flatMap((output) => ['output', output.round, output.kind, output.name, output.hash, output.file]),
    ]),
    ...sources.flatMap((source) => ['source', source.name, source.hash, roleOf({ ...source, inBatch: false })]),
  ];
  writeFileSync(`${sourceList}.previous`, fields.map((field) => `${field}\0`).join(''));
}
