import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { FinishedBuild } from '../model/cached-build.js';
import { FactsTable } from '../model/facts.js';
import { simplePart } from '../model/names.js';
import { hashOf } from '../model/stamp.js';
import type { Output, State } from '../model/state.js';
import type { Task } from '../model/task.js';
import { mapOutputs, mapRecord } from '../state/portable-state.js';
import { escapeRegExp } from '../state/portable.js';
import { hash } from '../system/hash.js';
import { unique } from '../system/paths.js';
import { isFile } from '../system/stat.js';
import type { CacheEntry } from './entry.js';
import { isOutputName } from './guards.js';
import { sorted, type SourceHashes } from './keys.js';
import type { Names } from './names.js';
import type { EntryManifest } from './schema.js';

/** Thrown for a build that must not be stored, as its key would not fully describe it. The message is the reason. */
export class NotCacheable extends Error {}

/** Returns the names and hashes of the sources in a state that its task listed. */
export const sourcesOf = ({ records }: State, names: Names): SourceHashes =>
  sorted([...records].flatMap(([file, { info }]) => (info ? [[names.ofSource(file), info.hash]] : [])));

/** Turns a build into an entry, reading its outputs from disk. Throws NotCacheable if it must not be stored. */
export function toEntry(
  task: Task,
  build: FinishedBuild,
  names: Names,
  keyFields: Pick<EntryManifest, 'key' | 'task' | 'inputs'>,
): CacheEntry {
  const { state } = build;
  checkState(build);
  const files: Buffer[] = [];
  const read = (outputs: readonly Output[], check?: (file: string, bytes: Buffer) => void): EntryManifest['shared'] =>
    outputs.map(({ file: name, stamp }) => {
      const file = names.fileOf(name);
      if (!isOutputName(name)) throw new NotCacheable(`no entry may write ${file}`);
      const bytes = isFile(file) ? readFileSync(file) : undefined;
      if (!bytes || hash(bytes) !== hashOf(stamp)) throw new NotCacheable(`${file} is not as it was compiled`);
      check?.(file, bytes);
      files.push(bytes);
      return [name, bytes.length];
    });
  const facts = [...state.records.keys()].map((file) => build.facts.get(file) ?? Buffer.alloc(0));
  const records = [...state.records].map(([file, record], index) => {
    const [name, { info, outputs, ...rest }] = mapRecord(file, record, names.encode);
    return { ...rest, name, hash: info?.hash, factBytes: facts[index]?.length ?? 0, outputs: read(outputs) };
  });
  const shared = read(mapOutputs(state.shared, names.encode), pathCheck(task, names));
  const untracked = state.untracked && names.outputFolders.reduce(withoutFolder, state.untracked);
  return { manifest: { ...keyFields, untracked, processing: state.processing, records, shared }, facts, files };
}

const withoutFolder = (text: string, folder: string): string => text.replaceAll(folder + path.sep, '');

/** Throws NotCacheable if the outputs may not be what the recorded sources and inputs would give elsewhere. */
function checkState({ state, facts }: FinishedBuild): void {
  if (state.distrusted !== undefined) throw new NotCacheable(`${state.distrusted} during the build`);
  if (state.foundInPlace !== undefined)
    throw new NotCacheable(`a processor wrote over a ${state.foundInPlace} that was not ours, and may have read it`);
  const table = new FactsTable(facts);
  for (const [file, { info, outputs, isDistrusted }] of state.records) {
    if (isDistrusted) throw new NotCacheable(`${file} changed during the build`);
    // A disk that ignores letter case keeps only one of two classes whose names differ only in case.
    const written = new Set(outputs.map((output) => path.basename(output.file, '.class')));
    const classes = info && outputs.length > 0 ? Object.keys(table.get(file)?.classes ?? {}) : [];
    const lost = classes.find((name) => !name.endsWith('-info') && !written.has(simplePart(name)));
    if (lost !== undefined) throw new NotCacheable(`the class ${lost} has no file of its own`);
  }
}

/**
 * Returns a check that throws if an output holds a path of this checkout. A processor may write such a path, which
 * would be wrong in any other checkout.
 */
function pathCheck({ config }: Task, names: Names): (file: string, bytes: Buffer) => void {
  const folders = [...config.projectFolders, config.buildFileFolder, config.cachedir, names.anchor];
  const patterns = unique([...folders, ...names.outputFolders])
    .filter((folder) => path.dirname(folder) !== folder)
    // Any run of separators matches, as a string literal doubles them and a URL turns them.
    .map((folder) => folder.split(/[\\/]/).map(escapeRegExp).join('[\\\\/]+'));
  const anyFolder = new RegExp(`(?<![\\w.-])(${patterns.join('|')})(?![\\w.-])`);
  return (file, bytes) => {
    if (anyFolder.test(bytes.toString())) throw new NotCacheable(`${file} holds a path of this checkout`);
  };
}
