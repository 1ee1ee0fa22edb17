// This file holds the parsers for the values of options. It is imported as `is`, so that a row reads `option(is.flag)`.
// Each parser throws a TypeError that names the option if the value is wrong.

import type { CompilerAdapter } from '../model/adapter.js';
import { unique } from '../system/paths.js';
import { unquote } from '../system/find-program.js';
import { badValue, didYouMean } from './complaints.js';
import { resolveEntry, splitPath } from './path-syntax.js';
import type { ParseContext, Parser } from './option.js';
import type { Flag, Path, Patterns } from './types.js';

type Strings = readonly string[];

const FLAG_WORDS = new Map(Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false }));

/** Parses a boolean, or one of Ant's words for it. */
export const flag: Parser<Flag, boolean> = (value, { name }) =>
  asFlag(value) ?? badValue(name, value, 'true or false (or "yes", "no", "on", "off")');

/** Parses a string or a number into a string. Unlike `text`, it accepts the empty string. */
export const string: Parser<string | number, string> = (value, { name }) => {
  if (typeof value !== 'string' && !Number.isFinite(value)) return badValue(name, value, 'a string');
  return String(value).includes('\0') ? badValue(name, value, 'free of NUL characters') : String(value);
};

/** Parses a string that is not empty. */
export const text: Parser<string, string> = (value, context) =>
  string(value, context) || badValue(context.name, value, 'a string that is not empty');

/** Parses a value for the compiler's command line, where a leading @ would make it the name of an argument file. */
export const word: Parser<string, string> = (value, context) =>
  text(value, context).startsWith('@')
    ? badValue(context.name, value, 'a value that does not start with "@"')
    : String(value);

/** Parses a Java version. It differs from `word` only in that its type lets users write a number. */
export const version: Parser<string | number, string> = word;

/** Parses a whole number from 1, which may be written as a string. */
export const count: Parser<number | `${number}`, number> = (value, { name }) =>
  (typeof value === 'number' || typeof value === 'string') && /^[1-9]\d*$/.test(String(value))
    ? Number(value)
    : badValue(name, value, 'a whole number from 1');

/** Parses a size in the JVM's notation, and keeps it as text. */
export const memorySize: Parser<string | number, string> = matching(/^\d+[kmgt]?$/i, 'a size such as "512m" or "2g"');

/** Parses what may follow `-g:` on javac's command line. */
export const debugLevel: Parser<string, string> = matching(
  /^(none|(lines|vars|source)(,(lines|vars|source))*)$/,
  '"none", or some of "lines,vars,source"',
);

/** Accepts any value unchanged. */
export const anything: Parser<unknown, unknown> = (value) => value;

/** Returns a parser that accepts only `choices`. Ant's words for false count as `false`. */
export const oneOf =
  <const T extends string | false>(choices: readonly T[]): Parser<T, T> =>
  (value, { name }) =>
    choices.find((choice) => choice === (asFlag(value) ?? value)) ??
    badValue(name, value, `one of ${choices.map((choice) => JSON.stringify(choice)).join(', ')}`, choices.map(String));

/** Accepts an object without copying it, so that the user sees what builds write into it. */
export const object: Parser<Record<string, unknown>, Record<string, unknown>> = (value, { name }) =>
  isObject(value) ? value : badValue(name, value, 'an object');

/** Parses the option `references`. Its paths are checked later, when another option refers to them. */
export const namedPaths: Parser<Readonly<Record<string, Path>>, ParseContext['references']> = (value, context) =>
  object(value, context);

/** Returns the context's `basedir`, which is resolved before all other options because their paths start from it. */
export const basedir: Parser<string, string> = (_value, context) => context.basedir;

/** Parses the name of a file or folder into an absolute path. */
export const file: Parser<string, string> = (value, context) =>
  typeof value === 'string'
    ? resolveEntry(string(value, context), context.basedir)
    : badValue(context.name, value, 'a string that names a file or folder');

/** Parses one file name, or an array of them, into absolute paths. */
export const files: Parser<string | readonly string[], Strings> = (value, context) =>
  strings(value, context).map((item) => file(item, context));

/** Parses one string, or an array of them. None may be empty. */
export const texts: Parser<string | readonly string[], Strings> = (value, context) =>
  strings(value, context).map((item) => text(item, context));

/** Parses a JDK's folder, which may be in quotes. */
export const javaHome: Parser<string, string> = (value, context) => file(unquote(text(value, context)), context);

/** Parses a program. A path is made absolute, and a bare name is left to be found on PATH. */
export const program: Parser<string, string> = (value, context) =>
  /[\\/]/.test(text(value, context)) ? file(value, context) : String(value);

/** Parses a search path into absolute entries without duplicates. Globs are not expanded yet. */
export const path: Parser<Path, Strings> = (value, context) => {
  const entries = typeof value === 'string' ? splitPath(string(value, context)) : strings(value, context);
  return unique(entries.filter(Boolean).map((entry) => resolveEntry(entry, context.basedir)));
};

/** Parses a key of the option `references`, and returns the entries of the path that it names. */
export const reference: Parser<string, Strings> = (value, context) => {
  const { name, references } = context;
  const key = text(value, context);
  if (!Object.hasOwn(references, key)) {
    throw new TypeError(
      `The option "${name}" is "${key}", which is not a key of "references".${didYouMean(key, Object.keys(references))}`,
    );
  }
  return path(references[key], { ...context, name: `references.${key}` });
};

/** Parses Ant patterns. A string is split on commas and spaces, but the items of an array are not. */
export const patterns: Parser<Patterns, Strings> = (value, context) =>
  (typeof value === 'string' ? value.split(/[, ]/) : strings(value, context)).filter(Boolean);

/** Parses the option `compiler`: a name or an adapter object. */
export const compiler: Parser<string | CompilerAdapter, string | CompilerAdapter> = (value, context) => {
  if (typeof value === 'string') return text(value, context);
  if (isObject(value) && typeof value.compile === 'function') return value as unknown as CompilerAdapter;
  return badValue(context.name, value, 'a name, or an adapter object with a compile() method');
};

/** Tells whether a value is an object other than null or an array. */
export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Returns the number of bytes in a size that `memorySize` accepts, such as "512m". */
export function bytesIn(size: string): number {
  const exponent = 'kmgt'.indexOf(size.slice(-1).toLowerCase()) + 1;
  return parseInt(size) * 1024 ** exponent;
}

/** Returns a parser for strings that match `pattern`. `expected` describes them in the error. */
function matching(pattern: RegExp, expected: string): Parser<never, string> {
  return (value, context) =>
    pattern.test(string(value, context)) ? String(value) : badValue(context.name, value, expected);
}

/** Returns the boolean that a value stands for, or undefined if it is neither a boolean nor one of Ant's words. */
export function asFlag(value: unknown): boolean | undefined {
  if (typeof value === 'boolean') return value;
  return typeof value === 'string' ? FLAG_WORDS.get(value.toLowerCase()) : undefined;
}

function strings(value: unknown, context: ParseContext): string[] {
  const items: unknown[] = [value].flat();
  if (items.some((item) => typeof item !== 'string')) badValue(context.name, value, 'a string or an array of strings');
  return items.map((item) => string(item, context));
}
