import { realpathSync } from 'node:fs';
import { byCodeUnit, isInside, unique } from '../system/paths.js';
import { hashOf } from '../system/stamp.js';
import { isFile } from '../system/stat.js';
import type { Logger } from '../model/log.js';
import { ownedFiles, type Owner } from '../state/ledger.js';
import type { Stamps, State } from '../model/state.js';
import { claimOutputs, type Claim } from './ownership.js';
import { collectSources, isSelected, locate } from './sources/collect.js';
import { readSource } from './sources/read.js';
import type { Source, SourceInfo } from '../model/source.js';
import type { Context } from '../model/task.js';

/** The program that a build keeps current. */
export interface Members {
  readonly sources: readonly Source[];
  /** Those that the task does not list now, but which are on disk and were compiled into this folder. */
  readonly absent: ReadonlySet<string>;
  readonly claim: Claim;
}

export function findMembers({ search, store }: Context, ledger: readonly Owner[], state: State | undefined): Members {
  const known = (file: string): SourceInfo | undefined => state?.records.get(file)?.info ?? undefined;
  const outputs = ownedFiles(ledger);
  // A glob may reach what a processor generated last time.
  const generated = new Set(outputs.filter((file) => !file.endsWith('.class')));
  const listed = collectSources(search, known).filter((source) => !generated.has(source.path));
  const paths = new Set(listed.map((source) => source.path));
  const claim = claimOutputs(ledger, {
    id: store.taskId,
    options: store.optionsKey,
    listed: paths,
    isOnDisk: separateFrom(paths),
  });

  // After a clean, a build is a clean build: it holds only what the task lists.
  const candidates = outputs.length === 0 || outputs.some(isFile) ? claim.absent : [];
  const bases = unique(listed.map(({ base }) => base)).flatMap((base) => base ?? []);
  const absent = candidates.flatMap(({ source: file, wasListed }) => {
    const base = bases.find((folder) => isInside(file, folder));
    const source = locate(readSource({ path: file, base }, search.encoding, known(file)), search.roots);
    // A scan misses nothing, so what it left out was left out on purpose.
    const isDropped = wasListed && (!search.streamed || !isSelected(source, search));
    return isDropped ? [] : [source];
  });
  const sources = absent.length === 0 ? listed : [...listed, ...absent].sort((a, b) => byCodeUnit(a.path, b.path));
  return { sources, absent: new Set(absent.map((source) => source.path)), claim };
}

/** Where a source is gone and someone else has written over its output, the file is theirs: think of a move to Kotlin. */
export function disownReplaced(members: Members, state: State, outputs: Stamps, log: Logger): Members {
  const current = new Set(members.sources.map((source) => source.path));
  const replaced = [...state.records.keys()]
    .filter((file) => !current.has(file) && state.records.get(file)?.info)
    .flatMap((file) => state.records.get(file)?.outputs ?? [])
    .filter(({ file, stamp }) => hashOf(outputs.get(file) ?? stamp) !== hashOf(stamp))
    .map(({ file }) => file);
  if (replaced.length === 0) return members;
  for (const file of replaced)
    log.warn(`${file} has lost its source, but is kept because something else has written it.`);
  const mine = members.claim.mine.map((owner) => ({
    ...owner,
    outputs: owner.outputs.filter((file) => !replaced.includes(file)),
  }));
  return { ...members, claim: { ...members.claim, mine } };
}

/** A file that is listed under another name is gone: think of a rename that changes only letter case. */
function separateFrom(listed: ReadonlySet<string>): (file: string) => boolean {
  const identity = (file: string): string => realpathSync.native(file);
  let identities: Set<string> | undefined;
  return (file) =>
    isFile(file) && !(identities ??= new Set([...listed].filter(isFile).map(identity))).has(identity(file));
}
