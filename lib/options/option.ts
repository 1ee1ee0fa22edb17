/** What a parser needs beside the value. */
export interface ParseContext {
  /** The option, for messages. */
  readonly name: string;
  readonly basedir: string;
  readonly references: Readonly<Record<string, unknown>>;
}

/** Checks and converts what a user wrote. `Given` is the type that TypeScript lets them write. */
export interface Parser<Given, Parsed> {
  (value: unknown, context: ParseContext): Parsed;
  /** Never set; it only carries the type. */
  readonly given?: Given;
}

/** One row of the table of options. */
export interface Option<Given, Parsed> {
  /** Applies the default when no value is given. */
  readonly parse: Parser<Given, Parsed>;
  /** Another value can give other classes, so each value has a state of its own. */
  readonly changesClasses: boolean;
}

type OptionTable = Record<string, Option<unknown, unknown>>;

export type RawValues<Rows extends OptionTable> = {
  [Name in keyof Rows]?: Rows[Name] extends Option<infer Given, unknown> ? Given : never;
};
export type ParsedValues<Rows extends OptionTable> = { readonly [Name in keyof Rows]: ReturnType<Rows[Name]['parse']> };

/** The default is written as a user would write it. Without one, the parsed value may be undefined. */
export function option<Given, Parsed>(
  parser: Parser<Given, Parsed>,
  traits: { default: NoInfer<Given>; changesClasses?: true },
): Option<Given, Parsed>;
export function option<Given, Parsed>(
  parser: Parser<Given, Parsed>,
  traits?: { changesClasses: true },
): Option<Given, Parsed | undefined>;
export function option<Given, Parsed>(
  parser: Parser<Given, Parsed>,
  traits: { default?: Given; changesClasses?: true } = {},
): Option<Given, Parsed | undefined> {
  return {
    parse(value, context) {
      // A copy, as builds write into "properties".
      const given = value ?? structuredClone(traits.default);
      return given === undefined ? undefined : parser(given, context);
    },
    changesClasses: traits.changesClasses ?? false,
  };
}
