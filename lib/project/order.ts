import type { Project, Scope, SourceSet, Unit } from '../model/project.js';

/**
 * Returns the units to build for a scope: those of all requested main sources, and then those of the tests. Each comes after
 * its prerequisites, as the tool's own order may miss one that is only on a processor path.
 */
export function unitsInOrder({ sourceSets, units }: Project, scope: Scope): Unit[] {
  const ordered: Unit[] = [];
  const visited = new Set<SourceSet>();
  const visit = (set: SourceSet): void => {
    if (visited.has(set) || !set.isRequested) return;
    visited.add(set);
    const ownUnits = units.filter(
      ({ sourceSet, isOnlyForTests }) => sourceSet === set && (scope === 'test' || !isOnlyForTests),
    );
    ownUnits.flatMap(({ prerequisites }) => prerequisites).forEach(visit);
    ordered.push(...ownUnits);
  };
  sourceSets.filter((set) => set.scope === 'compile').forEach(visit);
  if (scope === 'test') sourceSets.forEach(visit);
  return ordered;
}

/** Whether a unit must wait for an earlier one: for a prerequisite, within its subproject, and as a test for all main sources. */
export function mustWaitFor({ sourceSet, prerequisites }: Unit, { sourceSet: earlier }: Unit): boolean {
  return (
    prerequisites.includes(earlier) ||
    earlier.subproject === sourceSet.subproject ||
    (sourceSet.scope === 'test' && earlier.scope === 'compile')
  );
}
