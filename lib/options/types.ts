/** A boolean, or one of Ant's words for it. */
export type Flag = boolean | 'true' | 'false' | 'yes' | 'no' | 'on' | 'off';

/** A string, split on `:` and `;`, or an array of entries. Entries may be globs; `lib/*` means the jars in `lib`. */
export type Path = string | readonly string[];

/** Ant patterns: a string, split on commas and spaces, or an array, whose items are not split. */
export type Patterns = string | readonly string[];

/** One `<compilerarg>`. Give exactly one of `value`, `line`, `file`, `path` and `pathref`. */
export interface CompilerArg {
  /** One argument, as it is. */
  value?: string | number;
  /** Several arguments, split on spaces. Quotes group words. */
  line?: string;
  /** One argument: this file's absolute path. */
  file?: string;
  /** One argument: these entries, absolute, joined with the system's separator. */
  path?: Path;
  /** As `path`, from a key of `references`. */
  pathref?: string;
  /** Put before each argument. */
  prefix?: string;
  /** Put after each argument. */
  suffix?: string;
  /** Applies only with this compiler. */
  compiler?: string;
}
