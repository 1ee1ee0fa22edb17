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
  /** As they are after the revisions. */
  readonly records: SourceRecords;
  readonly facts: FactsTable;
  /** The sources that no change concerns, as they are compiled against today's code anyway. */
  readonly settled: ReadonlySet<string>;
  readonly inputs: Inputs;
}

/** The sources that the changes may affect. */
export function findAffected({ revisions, libraryChanges, records, facts, settled, inputs }: ChangeSet): Affected {
  const changes = [...libraryChanges, ...revisions.flatMap(classChanges)];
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
