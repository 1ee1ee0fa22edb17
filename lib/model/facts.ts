/** A class's ABI: fingerprints of all that another source can observe of it. */
export interface ClassAbi {
  /**
   * A hash of what concerns every user of the class: its kind, modifiers, supertypes and enum constants, the shape of a
   * lambda that implements it, and an annotation's own annotations.
   */
  readonly shape: string;
  /**
   * A hash of what concerns its subtypes: inherited annotations, constructors, methods that are not private, and
   * constants if native headers are written.
   */
  readonly contract: string;
  /**
   * A hash for each member name, which concerns only the sources that use that name. Private members count, as they can
   * hide inherited ones. The constructors of a class `C` have the name `new C`.
   */
  readonly members: Readonly<Record<string, string>>;
}

/**
 * What one source declares and uses, according to javac's attributed trees. Classes are identified by their binary
 * names.
 */
export interface Facts {
  /** The top-level and member classes that it declares. */
  readonly classes: Readonly<Record<string, ClassAbi>>;
  /** The classes that javac may have consulted for it, outside the JDK. */
  readonly uses: readonly string[];
  /** The supertypes of its classes and lambdas. */
  readonly inherits: readonly string[];
  /** The simple names that it looks up, and `new C` for each class that it creates. */
  readonly names: readonly string[];
  /** The packages in which it may look up those names. `*` stands for any package. */
  readonly packages: readonly string[];
  /** The packages that it imports on demand or exports, and which therefore must exist. */
  readonly wildcards: readonly string[];
  /** An entry `a=b` for each constant `a` that it defines in terms of a field `b`. */
  readonly constants: readonly string[];
  /** A hash of its imports and declarations, on a JDK where they can reorder an inferred permits list. */
  readonly outline?: string;
  /** A hash of its text outside blocks of code, which is all that most processors can see. Set only with processors. */
  readonly declarations?: string;
  /**
   * A hash of the headers of its top-level classes, which are all that stands before their opening braces. Set only with
   * processors, and not for an enum, a record, an annotation type or a sealed type, whose members can show through those.
   */
  readonly header?: string;
  /** The annotations on its declarations, inherited ones included. Set only with processors. */
  readonly annotations?: readonly string[];
  /** The classes in which it looks up a member that has a wildcard in its type. Set only with processors. */
  readonly wildcardUses?: readonly string[];
  /**
   * The members of the task's classes that javac looks up for it before any processor has run, as `a.B#member`, or
   * `a.B#` for the class itself. They are listed by place. A constant's value has the constant's key, in the same form,
   * and an annotation type's own annotations have the type's. An import, an annotation or a default has a hash of
   * its text. The member classes in its signatures share the key
   * `SIGNATURES`, or `ADDED_SIGNATURES` in members that Lombok adds. Set only with processors.
   */
  readonly earlyUses?: Readonly<Record<string, readonly string[]>>;
  /**
   * The static members, constants and member classes that Lombok adds to it or gives other modifiers, by keys as in
   * `earlyUses`. Each value describes what the text had instead.
   */
  readonly lateMembers?: Readonly<Record<string, string>>;
  /**
   * A hash of its declarations and of what the names in them mean, without comments, initial values or private methods.
   * Set only with a compiler plugin.
   */
  readonly signatures?: string;
}

/** The key in `Facts.earlyUses` for a source's signatures. */
export const SIGNATURES = 'signatures';
/** The key for the signatures of the members that Lombok adds. */
export const ADDED_SIGNATURES = 'added signatures';

/** Splits a key such as `a.B#member` into the class and the member's name. */
export const splitMemberKey = (key: string): [owner: string, member: string] => key.split('#') as [string, string];

/** The facts of many sources, by path, in memory. Stored facts stay JSON until they are asked for, and are parsed once. */
export class FactsTable {
  private readonly parsed = new Map<string, Facts>();

  constructor(readonly stored: ReadonlyMap<string, Buffer>) {}

  get(file: string): Facts | undefined {
    const json = this.parsed.has(file) ? undefined : this.stored.get(file);
    if (json) this.parsed.set(file, JSON.parse(json.toString()) as Facts);
    return this.parsed.get(file);
  }

  /** Returns false if the source's facts hold none of the words. Searching the JSON is much quicker than parsing it. */
  mayMention(file: string, words: readonly string[]): boolean {
    const json = this.stored.get(file);
    return json !== undefined && words.some((word) => json.includes(word));
  }
}

/** Returns the newest facts of the source at a path. */
export type FactsOf = (file: string) => Facts | undefined;
