import type { Logger } from '../model/log.js';
import { hashOf, type Stamp, type Stamps } from '../model/stamp.js';
import { outputsOf, type State } from '../model/state.js';
import type { Ownership, Survey } from '../model/survey.js';
import { hashFile, stampFile } from '../system/stamp.js';

/** The state's outputs as they are now, less the missing ones. */
export function stampOutputs(state: State | undefined): Stamps {
  const stamps = new Map<string, Stamp>();
  for (const { file, stamp: known } of state ? outputsOf(state) : []) {
    const stamp = stampFile(file, known, hashFile);
    if (stamp) stamps.set(file, stamp);
  }
  return stamps;
}

/** Where a source is gone and someone else has written over its output, the file is theirs: think of a move to Kotlin. */
export function disownReplaced(
  { sources, ownership }: Pick<Survey, 'sources' | 'ownership'>,
  state: State,
  outputs: Stamps,
  log: Logger,
): Ownership {
  const current = new Set(sources.map((source) => source.path));
  const replaced = [...state.records.keys()]
    .filter((file) => !current.has(file) && state.records.get(file)?.info)
    .flatMap((file) => state.records.get(file)?.outputs ?? [])
    .filter(({ file, stamp }) => hashOf(outputs.get(file) ?? stamp) !== hashOf(stamp))
    .map(({ file }) => file);
  if (replaced.length === 0) return ownership;
  for (const file of replaced)
    log.warn(`${file} has lost its source, but is kept because something else has written it.`);
  const ours = ownership.ours.map((entry) => ({
    ...entry,
    outputs: entry.outputs.filter((file) => !replaced.includes(file)),
  }));
  return { ...ownership, ours };
}
