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

/**
 * Stamps the state's outputs. Returns the stamps that differ from the recorded ones, with undefined for a missing file.
 */
export function stampOutputs(state: State | undefined): NewStamps {
  const stamps = new Map<string, Stamp | undefined>();
  if (!state) return stamps;
  for (const { file, stamp: recorded } of outputsOf(state)) {
    const stamp = stampFile(file, recorded, hashFile);
    if (stamp !== recorded && !isEqual(stamp, recorded)) stamps.set(file, stamp);
  }
  return stamps;
}

/**
 * Works out which outputs this build must keep current, and which of them someone else has since written over. A build tool
 * that has run the same processors is not someone else.
 */
export function findOwnFiles(
  { replaced, others, deselected }: Pick<Ownership, 'replaced' | 'others' | 'deselected'>,
  sources: readonly Source[],
  state: State | undefined,
  stamps: NewStamps,
  store: Store,
  isFromTool: (file: string) => boolean,
): Pick<Ownership, 'files' | 'overwritten' | 'originals'> {
  const sourcePaths = pathsOf(sources);
  const otherTasksSources = new Set(others.map(({ source }) => source));
  const entries =
    others.length === 0
      ? replaced
      : [
          // A source that this task gives up stays with any other task that lists it.
          ...replaced.filter(({ source = '' }) => !deselected.has(source) || !otherTasksSources.has(source)),
          ...others.filter(({ source = '' }) => sourcePaths.has(source)),
        ];
  const overwritten = new Set<string>();
  const isAltered = alterationTest(state, stamps);
  const namesAnotherSource = foreignClassTest(sources);
  const mayBeHalfWritten = wasPublishInterrupted(store);
  for (const { source, outputs } of entries) {
    const isGone = source !== undefined && !sourcePaths.has(source);
    for (const file of outputs) {
      if (!isGone && !stamps.has(file)) continue;
      // Another task's outputs have no stamps here, so whether they were altered is unknown.
      const altered = isAltered(file);
      const mayBeForeign = altered ?? isGone;
      if (!mayBeForeign) continue;
      const isForeign = file.endsWith('.class')
        ? namesAnotherSource(file, source)
        : altered === true && !mayBeHalfWritten && !isFromTool(file);
      if (isForeign) overwritten.add(file);
    }
  }
  // An overwritten generated source stays hidden, or javac would compile it in place of the one that is generated anew.
  const isOurs = (file: string): boolean => !overwritten.has(file) || file.endsWith('.java');
  const files = overwritten.size === 0 ? fileSetOf(entries) : new Set(filesIn(entries).filter(isOurs));
  const originals = new Map([...findOriginals(files, store)].filter(([file]) => isFile(file)));
  return { files, overwritten, originals };
}

/**
 * Returns a test of whether an output's contents differ from what the previous build wrote. The test gives undefined
 * for a file that is missing, or that the state does not list.
 */
function alterationTest(state: State | undefined, stamps: NewStamps): (file: string) => boolean | undefined {
  let recorded: Map<string, Output> | undefined;
  return (file) => {
    recorded ??= new Map((state ? outputsOf(state) : []).map((output) => [output.file, output]));
    const output = recorded.get(file);
    const stamp = output && stampNow(output, stamps);
    return stamp && hashOf(stamp) !== hashOf(output.stamp);
  };
}

/**
 * Returns a test of whether a class file says that it was compiled from a source that is not ours. A class that an IDE
 * or a later task rewrites still belongs to its source, but after a move to Kotlin it does not.
 */
function foreignClassTest(sources: readonly Source[]): (file: string, source: string | undefined) => boolean {
  let sourceNames: Set<string> | undefined;
  return (file, source) => {
    const name = isFile(file) ? sourceFileOf(readFileSync(file)) : undefined;
    if (name === undefined) return false;
    sourceNames ??= new Set(sources.map((listed) => path.basename(listed.path)));
    if (sourceNames.has(name)) return false;
    return source === undefined ? !name.endsWith('.java') : name !== path.basename(source);
  };
}
