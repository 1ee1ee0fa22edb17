import type { CompilerAdapter } from '../model/adapter.js';
import { unique } from '../system/paths.js';
import { unquote } from '../system/jdk.js';
import { badValue, didYouMean } from './complaints.js';
import { resolveEntry, splitPath } from './path-syntax.js';
import type { ParseContext, Parser } from './option.js';
import type { Flag, Path, Patterns } from './types.js';

type Strings = readonly string[];

const WORDS = new Map(Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false }));

export const flag: Parser<Flag, boolean> = (value, { name }) =>
  asFlag(value) ?? badValue(name, value, 'true or false (or "yes", "no", "on", "off")');

/** A string or a number, as text. Unlike `text`, it may be empty. */
export const string: Parser<string | number, string> = (value, { name }) => {
  if (typeof value !== 'string' && !Number.isFinite(value)) return badValue(name, value, 'a string');
  return String(value).includes('\0') ? badValue(name, value, 'free of NUL characters') : String(value);
};

export const text: Parser<string, string> = (value, context) =>
  string(value, context) || badValue(context.name, value, 'a string that is not empty');

/** One word for the compiler's command line, where a leading @ would make it the name of a file of more arguments. */
export const word: Parser<string, string> = (value, context) =>
  text(value, context).startsWith('@')
    ? badValue(context.name, value, 'a value that does not start with "@"')
    : String(value);

export const version: Parser<string | number, string> = (value, context) => word(value, context);

export const count: Parser<number | `${number}`, number> = (value, { name }) =>
  (typeof value === 'number' || typeof value === 'string') && /^[1-9]\d*$/.test(String(value))
    ? Number(value)
    : badValue(name, value, 'a whole number from 1');

export const memorySize: Parser<string | number, string> = matching(/^\d+[kmgt]?$/i, 'a size such as "512m" or "2g"');

export const debugLevel: Parser<string, string> = matching(
  /^(none|(lines|vars|source)(,(lines|vars|source))*)$/,
  '"none", or some of "lines,vars,source"',
);

export const anything: Parser<unknown, unknown> = (value) => value;

export const oneOf =
  <const T extends string | false>(choices: readonly T[]): Parser<T, T> =>
  (value, { name }) =>
    choices.find((choice) => choice === (asFlag(value) ?? value)) ??
    badValue(name, value, `one of ${choices.map((choice) => JSON.stringify(choice)).join(', ')}`, choices.map(String));

export const object: Parser<Record<string, unknown>, Record<string, unknown>> = (value, { name }) =>
  isObject(value) ? value : badValue(name, value, 'an object');

/** Each path is checked when an option refers to it. */
export const namedPaths: Parser<Readonly<Record<string, Path>>, ParseContext['references']> = (value, context) =>
  object(value, context);

/** `basedir` is resolved before all other options, as their paths start from it. */
export const basedir: Parser<string, string> = (_value, context) => context.basedir;

export const file: Parser<string, string> = (value, context) =>
  typeof value === 'string'
    ? resolveEntry(string(value, context), context.basedir)
    : badValue(context.name, value, 'a string that names a file or folder');

export const files: Parser<string | readonly string[], Strings> = (value, context) =>
  strings(value, context).map((item) => file(item, context));

export const texts: Parser<string | readonly string[], Strings> = (value, context) =>
  strings(value, context).map((item) => text(item, context));

export const javaHome: Parser<string, string> = (value, context) => file(unquote(text(value, context)), context);

/** A bare name is left for PATH to find. */
export const program: Parser<string, string> = (value, context) =>
  /[\\/]/.test(text(value, context)) ? file(value, context) : String(value);

export const path: Parser<Path, Strings> = (value, context) => {
  const entries = typeof value === 'string' ? splitPath(string(value, context)) : strings(value, context);
  return unique(entries.filter(Boolean).map((entry) => resolveEntry(entry, context.basedir)));
};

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

export const patterns: Parser<Patterns, Strings> = (value, context) =>
  (typeof value === 'string' ? value.split(/[, ]/) : strings(value, context)).filter(Boolean);

export const compiler: Parser<string | CompilerAdapter, string | CompilerAdapter> = (value, context) => {
  if (typeof value === 'string') return text(value, context);
  if (isObject(value) && typeof value.compile === 'function') return value as unknown as CompilerAdapter;
  return badValue(context.name, value, 'a name, or an adapter object with a compile() method');
};

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function matching(pattern: RegExp, expected: string): Parser<never, string> {
  return (value, context) =>
    pattern.test(string(value, context)) ? String(value) : badValue(context.name, value, expected);
}

export function asFlag(value: unknown): boolean | undefined {
  if (typeof value === 'boolean') return value;
  return typeof value === 'string' ? WORDS.get(value.toLowerCase()) : undefined;
}

function strings(value: unknown, context: ParseContext): string[] {
  const items: unknown[] = [value].flat();
  if (items.some((item) => typeof item !== 'string')) badValue(context.name, value, 'a string or an array of strings');
  return items.map((item) => string(item, context));
}
