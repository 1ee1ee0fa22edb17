import { readFileSync } from 'node:fs';
import path from 'node:path';
import { sourceFileOf } from '../formats/source-file.js';
import { filesIn } from '../model/ledger.js';
import type { Source } from '../model/source.js';
import { hashOf, type Stamp, type Stamps } from '../model/stamp.js';
import { outputsOf, type State } from '../model/state.js';
import type { Ownership } from '../model/survey.js';
import type { Store } from '../model/task.js';
import { findOriginals } from '../state/originals.js';
import { wasCutShort } from '../state/store.js';
import { hashFile } from '../system/hash.js';
import { stampFile } from '../system/stamp.js';
import { isFile } from '../system/stat.js';

/** The state's outputs as they are now, less the missing ones. */
export function stampOutputs(state: State | undefined): Stamps {
  const stamps = new Map<string, Stamp>();
  for (const { file, stamp: known } of state ? outputsOf(state) : []) {
    const stamp = stampFile(file, known, hashFile);
    if (stamp) stamps.set(file, stamp);
  }
  return stamps;
}

/** Works out which files are this build's to keep current, and which of them have since become someone else's. */
export function findOwnFiles(
  { replaced, others, deselected }: Pick<Ownership, 'replaced' | 'others' | 'deselected'>,
  sources: readonly Source[],
  altered: ReadonlyMap<string, boolean>,
  store: Store,
): Pick<Ownership, 'files' | 'overwritten' | 'originals'> {
  const current = new Set(sources.map((source) => source.path));
  const theirs = new Set(others.map(({ source }) => source));
  const entries = [
    // A source that this task gives up stays with any other task that lists it.
    ...replaced.filter(({ source = '' }) => !deselected.has(source) || !theirs.has(source)),
    ...others.filter(({ source = '' }) => current.has(source)),
  ];
  const files = new Set(filesIn(entries));
  const overwritten = new Set<string>();
  const couldBeOurs = sourceNames(sources);
  const mayBeHalfWritten = wasCutShort(store);
  for (const { source, outputs } of entries) {
    for (const file of outputs) {
      // Another task's outputs have no stamps here.
      if (!(altered.get(file) ?? (source !== undefined && !current.has(source)))) continue;
      const isForeign = file.endsWith('.class')
        ? namesAnotherSource(file, source, couldBeOurs)
        : altered.has(file) && !mayBeHalfWritten;
      if (isForeign) overwritten.add(file);
    }
  }
  // A generated source stays hidden even so, or javac would compile it in place of the one that is generated anew.
  for (const file of overwritten) if (!file.endsWith('.java')) files.delete(file);
  const originals = new Map([...findOriginals(files, store)].filter(([file]) => isFile(file)));
  return { files, overwritten, originals };
}

/** For each of the state's outputs that exists, whether its contents differ from what was written. */
export function findAltered(state: State | undefined, now: Stamps): Map<string, boolean> {
  const altered = new Map<string, boolean>();
  for (const { file, stamp } of state ? outputsOf(state) : []) {
    const found = now.get(file);
    if (found) altered.set(file, hashOf(found) !== hashOf(stamp));
  }
  return altered;
}

function sourceNames(sources: readonly Source[]): (name: string) => boolean {
  let names: Set<string> | undefined;
  return (name) => (names ??= new Set(sources.map((source) => path.basename(source.path)))).has(name);
}

/** An IDE or a later step may rewrite a class, and it is still that source's. After a move to Kotlin it is not. */
function namesAnotherSource(file: string, source: string | undefined, couldBeOurs: (name: string) => boolean): boolean {
  const name = isFile(file) ? sourceFileOf(readFileSync(file)) : undefined;
  if (name === undefined || couldBeOurs(name)) return false;
  return source === undefined ? !name.endsWith('.java') : name !== path.basename(source);
}
