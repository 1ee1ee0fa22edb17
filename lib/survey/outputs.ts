import { readFileSync } from 'node:fs';
import path from 'node:path';
import { sourceFileOf } from '../formats/source-file.js';
import { fileSetOf, filesIn } from '../model/ledger.js';
import { pathsOf, type Source } from '../model/source.js';
import { hashOf, type Stamp } from '../model/stamp.js';
import { isEqual, outputsOf, stampNow, type NewStamps, type Output, type State } from '../model/state.js';
import type { Ownership } from '../model/survey.js';
import type { Store } from '../model/task.js';
import { findOriginals } from '../state/originals.js';
import { wasPublishInterrupted } from '../state/store.js';
import { hashFile } from '../system/hash.js';
import { stampFile } from '../system/stamp.js';
import { isFile } from '../system/stat.js';

/** Looks at each of the state's outputs. */
export function stampOutputs(state: State | undefined): NewStamps {
  const stamps = new Map<string, Stamp | undefined>();
  for (const { file, stamp: known } of state ? outputsOf(state) : []) {
    const stamp = stampFile(file, known, hashFile);
    if (stamp !== known && !isEqual(stamp, known)) stamps.set(file, stamp);
  }
  return stamps;
}

/** Works out which files are this build's to keep current, and which of them have since become someone else's. */
export function findOwnFiles(
  { replaced, others, deselected }: Pick<Ownership, 'replaced' | 'others' | 'deselected'>,
  sources: readonly Source[],
  state: State | undefined,
  stamps: NewStamps,
  store: Store,
): Pick<Ownership, 'files' | 'overwritten' | 'originals'> {
  const current = pathsOf(sources);
  const theirs = new Set(others.map(({ source }) => source));
  const entries =
    others.length === 0
      ? replaced
      : [
          // A source that this task gives up stays with any other task that lists it.
          ...replaced.filter(({ source = '' }) => !deselected.has(source) || !theirs.has(source)),
          ...others.filter(({ source = '' }) => current.has(source)),
        ];
  const overwritten = new Set<string>();
  const isAltered = alterationsIn(state, stamps);
  const couldBeOurs = sourceNames(sources);
  const mayBeHalfWritten = wasPublishInterrupted(store);
  for (const { source, outputs } of entries) {
    const isGone = source !== undefined && !current.has(source);
    for (const file of outputs) {
      if (!isGone && !stamps.has(file)) continue;
      // Another task's outputs have no stamps here.
      const altered = isAltered(file);
      if (!(altered ?? isGone)) continue;
      const isForeign = file.endsWith('.class')
        ? namesAnotherSource(file, source, couldBeOurs)
        : altered === true && !mayBeHalfWritten;
      if (isForeign) overwritten.add(file);
    }
  }
  // A generated source stays hidden even so, or javac would compile it in place of the one that is generated anew.
  const isOurs = (file: string): boolean => !overwritten.has(file) || file.endsWith('.java');
  const files = overwritten.size === 0 ? fileSetOf(entries) : new Set(filesIn(entries).filter(isOurs));
  const originals = new Map([...findOriginals(files, store)].filter(([file]) => isFile(file)));
  return { files, overwritten, originals };
}

/** Whether an output's contents differ from what was written; undefined when it is missing, or not the state's. */
function alterationsIn(state: State | undefined, stamps: NewStamps): (file: string) => boolean | undefined {
  let recorded: Map<string, Output> | undefined;
  return (file) => {
    recorded ??= new Map((state ? outputsOf(state) : []).map((output) => [output.file, output]));
    const output = recorded.get(file);
    const found = output && stampNow(output, stamps);
    return found && hashOf(found) !== hashOf(output.stamp);
  };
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
