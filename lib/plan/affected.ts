import { fullPlan, type Affected } from '../model/plan.js';
import { affectedSources } from './dependencies.js';
import { classChanges, type ChangeSet } from './changes.js';
import { mayDropImplicitSource } from './implicit.js';
import { nameClashes } from './name-clashes.js';
import { emptiedPackages } from './packages.js';

/** Returns the sources that the changes may affect, or a full plan if only a full build is sure to be right. */
export function findAffected(changeSet: ChangeSet): Affected {
  const { revisions, libraryChanges, records, facts, settled } = changeSet;
  const changes = [...libraryChanges, ...revisions.flatMap(classChanges)];
  // A module declaration decides what every source can see, so no source is safe from a change to it.
  if (changes.some(({ name }) => name === 'module-info')) return fullPlan('a module declaration changed');
  if (mayDropImplicitSource(changeSet)) return fullPlan('a source that javac found by itself may no longer be used');
  const clashes = nameClashes(changeSet);
  if (clashes.kind === 'full') return clashes;

  const batch = new Map(clashes.batch);
  const emptied = emptiedPackages(changeSet);
  // A generated source is compiled whenever it is generated, and processors.ts decides when that is.
  const isSkipped = (file: string): boolean => settled.has(file) || records.get(file)?.generated !== undefined;
  for (const [file, reason] of affectedSources(changes, emptied, records, facts, isSkipped)) {
    // An implicit source may no longer be reachable; only a full build shows that.
    if (!records.get(file)?.info) return fullPlan(`${file}, which javac found by itself, ${reason}`);
    batch.set(file, reason);
  }
  return { kind: 'partial', batch };
}
