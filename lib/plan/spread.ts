import { factsOf, foundSources, type SourceRecord } from '../model/state.js';
import { dependencyRule, packagePart, simplePart } from './affected.js';
import type { Change } from './changes.js';

/** Sources with the reason for each; or, as a string, the reason to compile everything. */
export type Batch = ReadonlyMap<string, string> | string;

export interface Progress {
  readonly changes: readonly Change[];
  /** The records that the last step replaced or dropped. */
  readonly replaced: readonly { before: SourceRecord | undefined; after: SourceRecord | undefined }[];
  readonly records: ReadonlyMap<string, SourceRecord>;
  /** Compiled against today's sources, or about to be, so no change concerns them. */
  readonly done: ReadonlySet<string>;
  readonly library: Readonly<Record<string, string>>;
}

/** The sources that the changes may affect. */
export function nextBatch({ changes, replaced, records, done, library }: Progress): Batch {
  if (changes.some(({ name }) => name === 'module-info')) return 'a module declaration changed';
  if (dropsFoundSource(replaced, records)) return 'a source that javac found by itself may no longer be used';
  const batch = new Map<string, string>();
  if (changes.length === 0) return batch;

  const whyAffected = dependencyRule(changes, () => [
    ...Object.keys(library),
    ...[...records.values()].flatMap(({ declares }) => declares),
  ]);
  const mayConcern = quickFilter(changes);
  for (const [file, record] of records) {
    const facts = !done.has(file) && mayConcern(record) && factsOf(record);
    const reason = facts && whyAffected(facts);
    // Whether a clean build would still find that source, only a clean build can tell.
    if (reason && record.info === null) return `${file}, which javac found by itself, ${reason}`;
    if (reason) batch.set(file, reason);
  }
  return batch;
}

/** javac reports a class that is declared twice only when it is given both sources. */
export function duplicates(compiled: ReadonlySet<string>, records: ReadonlyMap<string, SourceRecord>): Batch {
  const keys = ({ module, declares }: SourceRecord): string[] => declares.map((name) => `${module}/${name}`);
  const fresh = new Map(
    [...records]
      .filter(([file]) => compiled.has(file))
      .flatMap(([file, record]) => keys(record).map((key) => [key, file] as const)),
  );
  const batch = new Map<string, string>();
  for (const [file, record] of records) {
    const twin = compiled.has(file)
      ? undefined
      : keys(record)
          .map((key) => fresh.get(key))
          .find(Boolean);
    if (twin === undefined) continue;
    if (record.info === null || records.get(twin)?.info === null) return `${file} and ${twin} declare the same class`;
    batch.set(file, `declares a class that ${twin} declares`).set(twin, `declares a class that ${file} declares`);
  }
  return batch;
}

function dropsFoundSource(replaced: Progress['replaced'], records: Progress['records']): boolean {
  const found = new Set(foundSources(records).flatMap((file) => records.get(file)?.declares ?? []));
  if (found.size === 0) return false;
  return replaced.some(({ before, after }) => {
    const still = new Set(factsOf(after)?.uses);
    return factsOf(before)?.uses.some((name) => found.has(name) && !still.has(name));
  });
}

/** Searching the stored text is much quicker than parsing it, as long as there are few names to look for. */
function quickFilter(changes: readonly Change[]): (record: SourceRecord) => boolean {
  const words = changes.flatMap(({ name, kind }) => [
    simplePart(name),
    ...(kind === 'was removed' ? [packagePart(name).split('.')[0] ?? ''] : []),
  ]);
  return words.length > 20 ? () => true : ({ facts }) => words.some((word) => facts().includes(word));
}
