import path from 'node:path';
import { isInside, nameUnder, resolverFrom } from '../system/paths.js';
import { CheckedFiles, withHeader, withoutHeader } from './checked-file.js';
import type { Store } from './store.js';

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

const ledgers = new CheckedFiles<readonly Owner[]>();

const ledgerFile = ({ folder }: Store): string => path.join(folder, 'outputs');

/** Undefined when it is missing or damaged. Paths are stored relative to `root`, so that a project can be moved. */
export function readLedger(store: Store): readonly Owner[] | undefined {
  return ledgers.read(ledgerFile(store), (bytes) => {
    const body = withoutHeader(bytes)?.body;
    return body && mapPaths(JSON.parse(body.toString()) as Owner[], resolverFrom(store.root));
  });
}

/** Leaves the file alone when it says this already. */
export function writeLedger(store: Store, owners: readonly Owner[]): void {
  const stored = readLedger(store);
  if (stored?.length === owners.length && owners.every((owner, index) => isSame(owner, stored[index]))) return;
  const { root } = store;
  const relative = (file: string): string =>
    isInside(file, root) ? nameUnder(file, root) : path.relative(root, file).replaceAll(path.sep, '/');
  const body = Buffer.from(JSON.stringify(mapPaths(owners, relative)));
  ledgers.write(ledgerFile(store), owners, withHeader(VERSION, body));
}

const isSame = (a: Owner, b: Owner | undefined): boolean =>
  a.kind === b?.kind &&
  a.source === b.source &&
  a.task === b.task &&
  a.options === b.options &&
  a.outputs.length === b.outputs.length &&
  a.outputs.every((file, index) => file === b.outputs[index]);

const mapPaths = (owners: readonly Owner[], map: (file: string) => string): Owner[] =>
  owners.map((owner) => ({ ...owner, source: owner.source && map(owner.source), outputs: owner.outputs.map(map) }));

/** Quicker than flatMap, which counts with thousands. */
export function ownedFiles(owners: readonly Owner[]): string[] {
  const files: string[] = [];
  for (const { outputs } of owners) for (const file of outputs) files.push(file);
  return files;
}
