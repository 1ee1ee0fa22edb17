/** A class's ABI: fingerprints of all that another source can observe of it. */
export interface ClassAbi {
  /** What concerns every user: kind, modifiers, supertypes, enum constants, a lambda's shape, an annotation's own annotations. */
  readonly shape: string;
  /** What concerns subtypes: inherited annotations, constructors, methods that are not private, and constants if headers are written. */
  readonly contract: string;
  /** What concerns those who use a name. Private members count, as they hide others. Constructors go by `new C`. */
  readonly members: Readonly<Record<string, string>>;
}

/** What javac's attributed trees say about one source. Classes go by their binary names. */
export interface Facts {
  /** The top-level and member classes that it declares. */
  readonly classes: Readonly<Record<string, ClassAbi>>;
  /** The classes that javac may have consulted for it, outside the JDK. */
  readonly uses: readonly string[];
  /** The supertypes of its classes and lambdas. */
  readonly inherits: readonly string[];
  /** The simple names that it looks up, and `new C` for each class that it creates. */
  readonly names: readonly string[];
  /** The packages in which it may look them up; `*` for any. */
  readonly packages: readonly string[];
  /** The packages that it imports on demand or exports, and which therefore must exist. */
  readonly wildcards: readonly string[];
  /** `a=b` for each constant `a` that it defines in terms of a field `b`. */
  readonly constants: readonly string[];
  /** A hash of its imports and declarations, on a JDK where they can reorder an inferred permits list. */
  readonly outline?: string;
  /** With processors: a hash of its text outside blocks of code, which is what most of them can see. */
  readonly declarations?: string;
  /** With processors: the annotations on its declarations, and those that they inherit. */
  readonly annotations?: readonly string[];
  /** With processors: the classes in which it looks up a member that has a wildcard in its type. */
  readonly wildcardUses?: readonly string[];
  /** With a plugin: a hash of its declarations, without comments, initial values or private methods. */
  readonly signatures?: string;
}

/** The facts of many sources, by path, in memory. Stored facts stay JSON until they are asked for, and are parsed once. */
export class FactsTable {
  readonly stored: ReadonlyMap<string, Buffer>;
  private readonly parsed = new Map<string, Facts>();

  constructor(stored: ReadonlyMap<string, Buffer> = new Map()) {
    this.stored = stored;
  }

  get(file: string): Facts | undefined {
    const json = this.parsed.has(file) ? undefined : this.stored.get(file);
    if (json) this.parsed.set(file, JSON.parse(json.toString()) as Facts);
    return this.parsed.get(file);
  }

  /** False when the source's facts hold none of the words. Searching the JSON is much quicker than parsing it. */
  mayMention(file: string, words: readonly string[]): boolean {
    const json = this.stored.get(file);
    return json !== undefined && words.some((word) => json.includes(word));
  }
}

/** The newest facts of a source, by its path. */
export type FactsOf = (file: string) => Facts | undefined;
