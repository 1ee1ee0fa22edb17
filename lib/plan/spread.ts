import type { Facts, FactsTable } from '../model/facts.js';
import type { Inputs } from '../model/inputs.js';
import { fullPlan, type Batch, type FullPlan } from '../model/plan.js';
import { implicitSources, type SourceRecord, type SourceRecords } from '../model/state.js';
import { dependencyRule, packagePart, simplePart } from './affected.js';
import type { Change } from './changes.js';

/** The sources that must join the batch, or else the finding that everything must be compiled. */
export type Spread = { readonly kind: 'partial'; readonly batch: Batch } | FullPlan;

/** A source's facts from the last build and from this one. A new source has no `before`, a deleted one no `after`. */
export interface Revision {
  readonly before: Facts | undefined;
  readonly after: Facts | undefined;
}

/** What has changed, and the program that it may affect. */
export interface ChangeSet {
  readonly changes: readonly Change[];
  readonly revisions: readonly Revision[];
  readonly records: SourceRecords;
  readonly facts: FactsTable;
  /** The sources that no change concerns, as they are compiled against today's code anyway. */
  readonly settled: ReadonlySet<string>;
  readonly library: Inputs['library'];
}

/** With more words than this to look for, parsing a source's facts is quicker than searching them. */
const MOST_WORDS = 20;

/** The sources that the changes may affect. */
export function spread({ changes, revisions, records, facts, settled, library }: ChangeSet): Spread {
  if (changes.some(({ name }) => name === 'module-info')) return fullPlan('a module declaration changed');
  if (dropsImplicitSource(revisions, records))
    return fullPlan('a source that javac found by itself may no longer be used');
  const batch = new Map<string, string>();
  if (changes.length === 0) return { kind: 'partial', batch };

  const whyAffected = dependencyRule(changes, () => [
    ...Object.keys(library),
    ...[...records.values()].flatMap(({ declares }) => declares),
  ]);
  const words = changes.flatMap(wordsOf);
  for (const [file, record] of records) {
    if (settled.has(file) || (words.length <= MOST_WORDS && !facts.mayMention(file, words))) continue;
    const known = facts.get(file);
    const reason = known && whyAffected(known);
    // An implicit source may no longer be reachable; only a full build shows that.
    if (reason && !record.info) return fullPlan(`${file}, which javac found by itself, ${reason}`);
    if (reason) batch.set(file, reason);
  }
  return { kind: 'partial', batch };
}

/** javac reports a class that is declared twice only when it is given both sources. */
export function duplicates(compiled: ReadonlySet<string>, records: SourceRecords): Spread {
  const keys = (record: SourceRecord | undefined): string[] =>
    record?.declares.map((name) => `${record.module ?? ''}/${name}`) ?? [];
  const fresh = new Map([...compiled].flatMap((file) => keys(records.get(file)).map((key) => [key, file] as const)));
  const batch = new Map<string, string>();
  for (const [file, record] of records) {
    const twin = compiled.has(file)
      ? undefined
      : keys(record)
          .map((key) => fresh.get(key))
          .find(Boolean);
    if (twin === undefined) continue;
    if (!record.info || !records.get(twin)?.info) return fullPlan(`${file} and ${twin} declare the same class`);
    batch.set(file, `declares a class that ${twin} declares`).set(twin, `declares a class that ${file} declares`);
  }
  return { kind: 'partial', batch };
}

function dropsImplicitSource(revisions: readonly Revision[], records: SourceRecords): boolean {
  const implicit = new Set(implicitSources(records).flatMap((file) => records.get(file)?.declares ?? []));
  if (implicit.size === 0) return false;
  return revisions.some(({ before, after }) => {
    const still = new Set(after?.uses);
    return before?.uses.some((name) => implicit.has(name) && !still.has(name));
  });
}

/** A source that a change affects has one of these words in its facts. */
const wordsOf = ({ name, kind }: Change): string[] => [
  simplePart(name),
  ...(kind === 'was removed' ? [packagePart(name).split('.')[0] ?? ''] : []),
];
