import { joinPath, checkPathEntry } from '../system/paths.js';
import { badValue, byName } from './complaints.js';
import type { ParseContext, Parser } from './option.js';
import type { CompilerArg } from './types.js';
import * as is from './values.js';

/** The arguments of one `compilerarg`, and the compiler that they are restricted to. */
export interface ParsedArgument {
  readonly values: readonly string[];
  readonly compiler: string | undefined;
}

/** The keys by which a `compilerarg` object can state its arguments, each with its parser. Exactly one must be set. */
const FORMS = {
  value: (value, context) => [is.string(value, context)],
  line: (value, context) =>
    splitLine(is.string(value, context)) ?? badValue(context.name, value, 'a line whose quotes are all closed'),
  file: (value, context) => [is.file(value, context)],
  path: (value, context) => [joinPath(is.path(value, context).map(checkPathEntry))],
  pathref: (value, context) => [joinPath(is.reference(value, context).map(checkPathEntry))],
} satisfies Record<string, Parser<never, string[]>>;

const FORM_NAMES = Object.keys(FORMS) as (keyof typeof FORMS)[];

/** Parses the option `compilerarg`, which is one item or an array of them. A string is short for `{ value }`. */
export const compilerArguments: Parser<
  string | CompilerArg | readonly (string | CompilerArg)[],
  readonly ParsedArgument[]
> = (value, context) =>
  [value].flat().map((item) => parseArgument(is.isObject(item) ? item : { value: item }, context));

/**
 * Splits a command line on spaces. Either kind of quote groups words, and a backslash is an ordinary character. Returns
 * undefined if a quote is not closed.
 */
export function splitLine(line: string): string[] | undefined {
  // A word is a run of quoted texts and plain characters. A quote that is not closed matches by itself.
  const words: string[] = line.match(/(?:"[^"]*"|'[^']*'|[^ "']+)+|["']/g) ?? [];
  if (words.includes('"') || words.includes("'")) return undefined;
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

function parseArgument(item: Record<string, unknown>, context: ParseContext): ParsedArgument {
  const fields = byName(item, [...FORM_NAMES, 'prefix', 'suffix', 'compiler'], '"compilerarg" key');
  const [form, ...others] = FORM_NAMES.filter((name) => fields.has(name));
  if (form === undefined || others.length > 0) {
    return badValue('compilerarg', item, `a string, or an object with exactly one of ${FORM_NAMES.join(', ')}`);
  }
  const within = (key: string): ParseContext => ({ ...context, name: `compilerarg.${key}` });
  const prefix = is.string(fields.get('prefix') ?? '', within('prefix'));
  const suffix = is.string(fields.get('suffix') ?? '', within('suffix'));
  return {
    values: FORMS[form](fields.get(form), within(form)).map((text) => prefix + text + suffix),
    compiler: fields.has('compiler') ? is.text(fields.get('compiler'), within('compiler')) : undefined,
  };
}
