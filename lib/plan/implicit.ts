import type { Facts } from '../model/facts.js';
import { implicitSources } from '../model/state.js';
import { packagePart, simplePart } from '../model/names.js';
import type { ChangeSet } from './changes.js';

/**
 * Whether a clean build might no longer reach an implicit source, whose classes would then have to go. javac compiles
 * each source that it loads, even if only to find that the name means another class. So removing `import q.*` can drop
 * a `q.Timer` that was never used. The stored facts of a settled source no longer count.
 */
export function mayDropImplicitSource({ revisions, records, facts, settled }: ChangeSet): boolean {
  const isStillNamed = (name: string): boolean =>
    [...records].some(([file, { info }]) => {
      const sourceFacts = info && !settled.has(file) && facts.mayMention(file, [name]) ? facts.get(file) : undefined;
      return sourceFacts?.uses.includes(name) && sourceFacts.names.includes(simplePart(name));
    });
  return implicitSources(records).some((file) => {
    // An implicit source that is settled has just been compiled, so javac still reaches it.
    const declares = settled.has(file) ? [] : (records.get(file)?.declares ?? []);
    const wasReached = revisions.some(({ before }) => before && declares.some((name) => mayReach(before, name)));
    return wasReached && !declares.some(isStillNamed);
  });
}

/** Whether compiling the source with these facts may make javac load the class `name`. */
function mayReach({ uses, names, packages }: Facts, name: string): boolean {
  const isInScope = packages.includes(packagePart(name)) || packages.includes('*');
  // javac loads a package-info along with its package.
  if (name.endsWith('package-info')) return isInScope || uses.some((used) => packagePart(used) === packagePart(name));
  return uses.includes(name) || (isInScope && names.includes(simplePart(name)));
}
