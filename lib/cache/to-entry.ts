import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { FinishedBuild } from '../model/cached-build.js';
import { FactsTable } from '../model/facts.js';
import { simplePart } from '../model/names.js';
import { hashOf } from '../model/stamp.js';
import type { Output, State } from '../model/state.js';
import type { Task } from '../model/task.js';
import { mapOutputs, mapRecord } from '../state/portable-state.js';
import { hash } from '../system/hash.js';
import { unique } from '../system/paths.js';
import { isFile } from '../system/stat.js';
import type { CacheEntry } from './entry.js';
import { isOutputName } from './guards.js';
import { sorted, type SourceHashes } from './keys.js';
import type { Names } from './names.js';
import type { EntryManifest } from './schema.js';

/** A build that must not be stored, as its key would not tell all about it. The message is the reason. */
export class NotCacheable extends Error {}

export const sourcesOf = ({ records }: State, names: Names): SourceHashes =>
  sorted([...records].flatMap(([file, { info }]) => (info ? [[names.ofSource(file), info.hash]] : [])));

/** Reads a build's outputs, and names all its files for the cache. */
export function toEntry(
  task: Task,
  build: FinishedBuild,
  names: Names,
  known: Pick<EntryManifest, 'key' | 'task' | 'inputs'>,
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
  return { manifest: { ...known, untracked, processing: state.processing, records, shared }, facts, files };
}

const withoutFolder = (text: string, folder: string): string => text.replaceAll(folder + path.sep, '');

function checkState({ state, facts }: FinishedBuild): void {
  if (state.distrusted !== undefined) throw new NotCacheable(`${state.distrusted} during the build`);
  if (state.foundInPlace !== undefined)
    throw new NotCacheable(`a processor wrote over a ${state.foundInPlace} that was not ours, and may have read it`);
  const table = new FactsTable(facts);
  for (const [file, { info, outputs, isDistrusted }] of state.records) {
    if (isDistrusted) throw new NotCacheable(`${file} changed during the build`);
    // A disk that ignores letter case keeps only one of two classes whose names differ by that.
    const written = new Set(outputs.map((output) => path.basename(output.file, '.class')));
    const classes = Object.keys((info && outputs.length > 0 && table.get(file)?.classes) || {});
    const lost = classes.find((name) => !name.endsWith('-info') && !written.has(simplePart(name)));
    if (lost !== undefined) throw new NotCacheable(`the class ${lost} has no file of its own`);
  }
}

/** A processor may write a path into its output, which would be wrong in any other checkout. */
function pathCheck({ config }: Task, names: Names): (file: string, bytes: Buffer) => void {
  const folders = [...config.projectFolders, config.buildFileFolder, config.cachedir, names.anchor];
  const patterns = unique([...folders, ...names.outputFolders])
    .filter((folder) => path.dirname(folder) !== folder)
    // In a string literal or a URL, separators are doubled or turned.
    .map((folder) =>
      folder
        .replace(/[$()*+.?[\]^{|}]/g, '\0$&')
        .replace(/[\\/]/g, '[\\\\/]+')
        .replaceAll('\0', '\\'),
    );
  const anyFolder = new RegExp(`(?<![\\w.-])(${patterns.join('|')})(?![\\w.-])`);
  return (file, bytes) => {
    if (anyFolder.test(bytes.toString())) throw new NotCacheable(`${file} holds a path of this checkout`);
  };
}
