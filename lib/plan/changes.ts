import { splitMemberKey, type Facts, type FactsTable } from '../model/facts.js';
import type { Inputs } from '../model/inputs.js';
import type { SourceRecord, SourceRecords } from '../model/state.js';
import { unique } from '../system/paths.js';

/** How one class differs from the previous build. The three kinds of difference are those of `ClassAbi`. */
export interface Change {
  /** The class's binary name. */
  readonly name: string;
  readonly kind: 'was added' | 'was removed' | 'changed';
  /** Whether the change affects every user of the class, and every source that might now find its name or no longer. */
  readonly shape: boolean;
  /** Whether the change affects the class's subtypes. */
  readonly contract: boolean;
  /** The names of the members that changed. Only the sources that use one of these names are affected. */
  readonly members: readonly string[];
  /** What happened to the classpath, for the log. It is set only for a class in a jar. */
  readonly cause?: string;
}

/** A source that was compiled or deleted, with its facts from the previous build and from this one. */
export interface Revision {
  readonly file: string;
  /** The previous build's record. Like `before`, it is undefined for a new source. */
  readonly record: SourceRecord | undefined;
  readonly before: Facts | undefined;
  /** The facts from this build. They are undefined for a deleted source. */
  readonly after: Facts | undefined;
}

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

/** Hashes by the name of a class, a member or a file. */
type Hashes = Readonly<Record<string, string>>;

/** Returns how a source's classes changed. If its old record is distrusted, every class counts as wholly changed. */
export function classChanges({ record, before, after }: Revision): Change[] {
  const oldClasses = new Map(Object.entries(before?.classes ?? {}));
  const newClasses = new Map(Object.entries(after?.classes ?? {}));
  // A member that Lombok now adds, in place of a written one, has the same ABI. But an import can no longer name it.
  const lateMembers = differingKeys(before?.lateMembers ?? {}, after?.lateMembers ?? {}).map(splitMemberKey);
  return unique([...oldClasses.keys(), ...newClasses.keys()]).flatMap((name): Change[] => {
    const oldAbi = oldClasses.get(name);
    const newAbi = newClasses.get(name);
    if (!oldAbi || !newAbi) return [wholeChange(name, oldAbi ? 'was removed' : 'was added')];
    // A plugin such as Error Prone may check a class's users against any of its declarations.
    if (record?.isDistrusted || before?.signatures !== after?.signatures) return [wholeChange(name, 'changed')];
    const change = {
      shape: oldAbi.shape !== newAbi.shape,
      contract: oldAbi.contract !== newAbi.contract,
      members: unique([
        ...differingKeys(oldAbi.members, newAbi.members),
        ...lateMembers.flatMap(([owner, member]) => (owner === name ? [member] : [])),
      ]),
    };
    return change.shape || change.contract || change.members.length > 0 ? [{ name, kind: 'changed', ...change }] : [];
  });
}

/** Returns how library classes changed. Each has just one hash, so any change to it affects all its users. */
export function libraryChanges(before: Hashes, after: Hashes): Change[] {
  return differingKeys(before, after).map((name) => {
    if (!Object.hasOwn(before, name)) return wholeChange(name, 'was added');
    return wholeChange(name, Object.hasOwn(after, name) ? 'changed' : 'was removed');
  });
}

/** Returns the keys that only one of the objects has, or whose values differ. */
export const differingKeys = (a: Hashes, b: Hashes): string[] =>
  unique([...Object.keys(a), ...Object.keys(b)]).filter((key) => a[key] !== b[key]);

function wholeChange(name: string, kind: Change['kind']): Change {
  return { name, kind, shape: true, contract: true, members: [] };
}
