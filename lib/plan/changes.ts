import type { Facts } from '../model/facts.js';
import type { SourceRecord } from '../model/state.js';
import { unique } from '../system/paths.js';

/** How one class differs from the last build. */
export interface Change {
  /** Its binary name. */
  readonly name: string;
  readonly kind: 'was added' | 'was removed' | 'changed';
  /** Every user is concerned, and whoever might now find, or no longer find, its name. */
  readonly shape: boolean;
  /** Subtypes are concerned. */
  readonly contract: boolean;
  /** Users of these names are concerned. */
  readonly members: readonly string[];
  /** For a class in a jar: what happened to the classpath. */
  readonly cause?: string;
}

/** A source that was compiled or deleted, with its facts from the last build and from this one. */
export interface Revision {
  readonly file: string;
  /** Undefined for a new source, like `before`. */
  readonly record: SourceRecord | undefined;
  readonly before: Facts | undefined;
  /** Undefined for a deleted source. */
  readonly after: Facts | undefined;
}

/** Compares two versions of a source. When the old one is distrusted, every class counts as wholly changed. */
export function classChanges({ record, before, after }: Revision): Change[] {
  const old = new Map(Object.entries(before?.classes ?? {}));
  const now = new Map(Object.entries(after?.classes ?? {}));
  return unique([...old.keys(), ...now.keys()]).flatMap((name): Change[] => {
    const [was, is] = [old.get(name), now.get(name)];
    if (!was || !is) return [wholeChange(name, was ? 'was removed' : 'was added')];
    // A plugin may judge a user by any of a class's declarations.
    if (record?.isDistrusted || before?.signatures !== after?.signatures) return [wholeChange(name, 'changed')];
    const change = {
      shape: was.shape !== is.shape,
      contract: was.contract !== is.contract,
      members: differingKeys(was.members, is.members),
    };
    return change.shape || change.contract || change.members.length > 0 ? [{ name, kind: 'changed', ...change }] : [];
  });
}

/** Library classes have one hash each, so any change affects all their users. */
export function libraryChanges(
  before: Readonly<Record<string, string>>,
  after: Readonly<Record<string, string>>,
): Change[] {
  return differingKeys(before, after).map((name) => {
    if (!Object.hasOwn(before, name)) return wholeChange(name, 'was added');
    return wholeChange(name, Object.hasOwn(after, name) ? 'changed' : 'was removed');
  });
}

export const differingKeys = (a: Readonly<Record<string, string>>, b: Readonly<Record<string, string>>): string[] =>
  unique([...Object.keys(a), ...Object.keys(b)]).filter((key) => a[key] !== b[key]);

const wholeChange = (name: string, kind: Change['kind']): Change => ({
  name,
  kind,
  shape: true,
  contract: true,
  members: [],
});
