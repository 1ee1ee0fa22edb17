import { ADDED_SIGNATURES, SIGNATURES, splitMemberKey, type Facts, type FactsOf } from '../model/facts.js';
import { withOuterNames } from '../model/names.js';
import type { SourceRecords } from '../model/state.js';
import type { Revision } from './changes.js';
import type { PartialNeed } from './ladder.js';
import type { Knowledge, Round } from './round.js';

// javac resolves imports, annotations, constants and signatures before any processor has run. In a clean build, these
// early uses cannot see what is late: a generated class, a member that Lombok adds, or a constant that is defined by
// either. javac waits for some such names and rejects others, and processors see them unresolved. Class files have them
// all, so here a class file cannot stand in for its source. For example, `import static p.Order.builder` passes against
// Order.class, and fails against Order.java with `@Builder`.

/** How a generated class and its members are late. */
const GENERATED = 'generated';

/**
 * Asks for a clean build's view of the sources when one of them has a new early use of something late. A use that was
 * there before has passed in that view, so a body edit needs none of this.
 */
export function newUseOfLateMember(round: Round): PartialNeed | undefined {
  const { plan, facts, revisions } = round;
  const before = new SourceLookup(plan.records, (file) => facts.get(file));
  const now = new SourceLookup(round.records, round.factsOf);
  for (const revision of revisions) {
    const key = differingUse(revision, before, now);
    if (key === undefined) continue;
    const name = splitMemberKey(key).filter(Boolean).join('.');
    return { rung: 'all sources', reason: `${revision.file} names ${name} before a processor has made it` };
  }
  return undefined;
}

/**
 * Returns the sources that have the late members which `files` use early. Class files would show those too soon, and abridged
 * sources never. `abridged` are further files, in which the members that Lombok would add do not count.
 */
export function sourcesBehindLateUses(
  files: readonly string[],
  { records, factsOf }: Knowledge,
  abridged: readonly string[] = [],
): string[] {
  const lookup = new SourceLookup(records, factsOf);
  const behind = (file: string, skippedPlace?: string): string[] =>
    Object.entries(factsOf(file)?.earlyUses ?? {})
      .filter(([place, keys]) => place !== skippedPlace && keys.some((key) => lookup.latenessOf(key)))
      .flatMap(([, keys]) => keys.flatMap((key) => lookup.sourceOf(key) ?? []));
  const needed = new Set([
    ...files.flatMap((file) => behind(file)),
    ...abridged.flatMap((file) => behind(file, ADDED_SIGNATURES)),
  ]);
  // A loop over a Set also visits what is added meanwhile, and so follows a chain of constants.
  for (const file of needed) for (const source of behind(file)) needed.add(source);
  return [...needed];
}

/** An early use of something late, at one place in a source. */
interface LateUse {
  readonly place: string;
  readonly key: string;
  readonly lateness: string;
}

/** Returns the key of a late use that a revision adds, or that it takes from a constant, whose users then see its value. */
function differingUse(
  { file, before, after }: Revision,
  oldLookup: SourceLookup,
  lookup: SourceLookup,
): string | undefined {
  if (!after) return undefined;
  // Generated sources are always compiled together, so they see each other as in a clean build.
  const isGenerated = lookup.records.get(file)?.generated !== undefined;
  const counts = ({ place, lateness }: LateUse): boolean =>
    place !== SIGNATURES && place !== ADDED_SIGNATURES && !(isGenerated && lateness === GENERATED);
  const oldUses = oldLookup.lateUsesIn(before).filter(counts);
  const newUses = lookup.lateUsesIn(after).filter(counts);
  const inConstants = oldUses.filter(({ place }) => place.includes('#'));
  return (firstMissing(newUses, oldUses) ?? firstMissing(inConstants, newUses))?.key;
}

function firstMissing(uses: readonly LateUse[], among: readonly LateUse[]): LateUse | undefined {
  const known = new Set(among.map((use) => JSON.stringify(use)));
  return uses.find((use) => !known.has(JSON.stringify(use)));
}

/** The task's sources, before or after a round, in which to look up the keys of `Facts.earlyUses`. */
class SourceLookup {
  /** The source of each top-level class. It is filled only when needed, as most sources have no early uses. */
  private sources: Map<string, string> | undefined;
  private readonly latenesses = new Map<string, string | undefined>();

  constructor(
    readonly records: SourceRecords,
    private readonly factsOf: FactsOf,
  ) {}

  lateUsesIn(facts: Facts | undefined): LateUse[] {
    return Object.entries(facts?.earlyUses ?? {}).flatMap(([place, keys]) =>
      keys.flatMap((key) => {
        const lateness = this.latenessOf(key);
        return lateness === undefined ? [] : [{ place, key, lateness }];
      }),
    );
  }

  /** Describes how a class or member is late, or returns undefined if javac sees it from the start. */
  latenessOf(key: string): string | undefined {
    if (!this.latenesses.has(key)) {
      // The first entry ends the search if constants are defined in a circle.
      this.latenesses.set(key, undefined);
      this.latenesses.set(key, this.findLateness(key));
    }
    return this.latenesses.get(key);
  }

  sourceOf(key: string): string | undefined {
    const sources = (this.sources ??= new Map(
      [...this.records].flatMap(([file, { declares }]) => declares.map((name) => [name, file] as const)),
    ));
    const [owner] = splitMemberKey(key);
    return withOuterNames(owner)
      .map((name) => sources.get(name))
      .findLast(Boolean);
  }

  private findLateness(key: string): string | undefined {
    const file = this.sourceOf(key);
    if (file === undefined) return undefined;
    if (this.records.get(file)?.generated) return GENERATED;
    const { lateMembers, earlyUses } = this.factsOf(file) ?? {};
    const hasLateValue = earlyUses?.[key]?.some((part) => this.latenessOf(part));
    return lateMembers?.[key] ?? (hasLateValue ? 'has a late value' : undefined);
  }
}
