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

/** Where the build cache is kept. With neither `dir` nor `url`, it is a folder in the user's cache. */
export interface BuildCacheOptions {
  /** A folder, which is always written to. `true` is the one in the user's cache. */
  dir?: string | boolean;
  /** The folder's largest size, in bytes or such as `500m`. Default: `2g`. */
  maxsize?: string | number;
  /** A server that speaks Gradle's HTTP cache protocol. It may hold a name and password. */
  url?: string | URL;
  /** Write to the server too. Whoever may do so can put code into others' builds. Default: false. */
  push?: Flag;
  /** Sent to the server, and to no other origin. One that is undefined is left out. */
  headers?: Readonly<Record<string, string | undefined>>;
  /** Allow plain `http:` to a host other than this machine. Default: false. */
  insecure?: Flag;
}
