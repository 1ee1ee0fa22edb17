/** What a parser needs to know besides the value that it parses. */
export interface ParseContext {
  /** The option's name, for error messages. */
  readonly name: string;
  readonly basedir: string;
  readonly references: Readonly<Record<string, unknown>>;
}

/** A function that checks and converts an option's value. `Raw` is the type that TypeScript lets users write. */
export interface Parser<Raw, Parsed> {
  (value: unknown, context: ParseContext): Parsed;
  /** This property is never set. It exists so that TypeScript can infer `Raw` from a parser. */
  readonly raw?: Raw;
}

/** One row of the table of options. */
export interface Option<Raw, Parsed> {
  /** Parses the option's value, or its default if no value is specified. */
  readonly parse: Parser<Raw, Parsed>;
  /** Whether another value can produce different classes. If so, each value has a build state of its own. */
  readonly changesClasses: boolean;
}

type OptionTable = Record<string, Option<unknown, unknown>>;

/** The options of a table as users write them. */
export type RawValues<Rows extends OptionTable> = {
  [Name in keyof Rows]?: Rows[Name] extends Option<infer Raw, unknown> ? Raw : never;
};
/** The options of a table as their parsers return them. */
export type ParsedValues<Rows extends OptionTable> = { readonly [Name in keyof Rows]: ReturnType<Rows[Name]['parse']> };

/**
 * Creates a row of the table of options. The default is written as a user would write the value. Without a default, the
 * parsed value may be undefined.
 */
export function option<Raw, Parsed>(
  parser: Parser<Raw, Parsed>,
  traits: { default: NoInfer<Raw>; changesClasses?: true },
): Option<Raw, Parsed>;
export function option<Raw, Parsed>(
  parser: Parser<Raw, Parsed>,
  traits?: { changesClasses: true },
): Option<Raw, Parsed | undefined>;
export function option<Raw, Parsed>(
  parser: Parser<Raw, Parsed>,
  traits: { default?: Raw; changesClasses?: true } = {},
): Option<Raw, Parsed | undefined> {
  return {
    parse(value, context) {
      // The default is copied, because builds write into the option "properties".
      const raw = value ?? structuredClone(traits.default);
      return raw === undefined ? undefined : parser(raw, context);
    },
    changesClasses: traits.changesClasses ?? false,
  };
}
