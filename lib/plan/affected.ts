import type { FactsTable } from '../model/facts.js';
import type { Inputs } from '../model/inputs.js';
import { fullPlan, type Affected } from '../model/plan.js';
import type { SourceRecords } from '../model/state.js';
import { affectedSources } from './dependencies.js';
import { classChanges, type Change, type Revision } from './changes.js';
import { mayDropImplicitSource } from './implicit.js';
import { nameClashes } from './name-clashes.js';
import { emptiedPackages } from './packages.js';

/** What has changed, and the program that it may affect. */
export interface ChangeSet {
  readonly revisions: readonly Revision[];
  readonly libraryChanges: readonly Change[];
  /** The records of all sources, with the revisions applied. */
  readonly records: SourceRecords;
  readonly facts: FactsTable;
  /**
   * The sources that are compiled against the current code anyway, so that no change needs to be checked against them.
   */
  readonly settled: ReadonlySet<string>;
  readonly inputs: Inputs;
}

/** Returns the sources that the changes may affect, or a full plan if only a full build is sure to be right. */
export function findAffected({ revisions, libraryChanges, records, facts, settled, inputs }: ChangeSet): Affected {
  const changes = [...libraryChanges, ...revisions.flatMap(classChanges)];
  // A module declaration decides what every source can see, so no source is safe from a change to it.
  if (changes.some(({ name }) => name === 'module-info')) return fullPlan('a module declaration changed');
  if (mayDropImplicitSource(revisions, records, facts, settled))
    return fullPlan('a source that javac found by itself may no longer be used');
  const clashes = nameClashes(revisions, records);
  if (clashes.kind === 'full') return clashes;

  const batch = new Map(clashes.batch);
  const emptied = emptiedPackages(revisions, libraryChanges, records, inputs);
  // A generated source is compiled whenever it is generated, and processors.ts decides when that is.
  const isSkipped = (file: string): boolean => settled.has(file) || records.get(file)?.generated !== undefined;
  for (const [file, reason] of affectedSources(changes, emptied, records, facts, isSkipped)) {
    // An implicit source may no longer be reachable; only a full build shows that.
    if (!records.get(file)?.info) return fullPlan(`${file}, which javac found by itself, ${reason}`);
    batch.set(file, reason);
  }
  return { kind: 'partial', batch };
}
