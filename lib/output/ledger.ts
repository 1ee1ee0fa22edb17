import path from 'node:path';
import { isInside, nameUnder } from '../files/paths.js';
import { readIfPresent, withHeader, withoutHeader, writeIfChanged } from './checked-file.js';

/**
 * Which files the plugin wrote, and for what. Unlike the state, this is no mere cache: without it no output could ever
 * be removed. Every release reads every earlier ledger, so fields may be added but never changed.
 */
export interface Owner {
  /** `file` and `memory` sources were in a stream; javac `found` a source by itself; processors' outputs have `none`. */
  readonly kind: 'file' | 'memory' | 'found' | 'none';
  readonly source: string;
  /** Identifies the task that last listed the source. */
  readonly task: string;
  /** Identifies that task's compiler options, and so its state file. */
  readonly options: string;
  readonly outputs: readonly string[];
}

const VERSION = 1;

const ledgerFile = (folder: string): string => path.join(folder, 'outputs');

/** Undefined when it is missing or damaged. Paths are stored relative to `root`, so that a project can be moved. */
export function readLedger(folder: string, root: string): Owner[] | undefined {
  const bytes = readIfPresent(ledgerFile(folder));
  const body = bytes && withoutHeader(bytes)?.body;
  return body && mapPaths(JSON.parse(body.toString()) as Owner[], (name) => path.resolve(root, name));
}

export function writeLedger(folder: string, root: string, owners: readonly Owner[]): void {
  const relative = (file: string): string =>
    isInside(file, root) ? nameUnder(file, root) : path.relative(root, file).replaceAll(path.sep, '/');
  writeIfChanged(ledgerFile(folder), withHeader(VERSION, Buffer.from(JSON.stringify(mapPaths(owners, relative)))));
}

const mapPaths = (owners: readonly Owner[], map: (file: string) => string): Owner[] =>
  owners.map((owner) => ({ ...owner, source: owner.source && map(owner.source), outputs: owner.outputs.map(map) }));
