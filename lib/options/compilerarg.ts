import type { ParsedArgument } from './config.js';
import { joinPath } from '../system/paths.js';
import { badValue, byName } from './complaints.js';
import * as is from './values.js';

const FORMS = {
  value: (value, context) => [is.string(value, context)],
  line: (value, context) =>
    splitLine(is.string(value, context)) ?? badValue(context.name, value, 'a line whose quotes are all closed'),
  file: (value, context) => [is.file(value, context)],
  path: (value, context) => [joinPath(is.path(value, context))],
  pathref: (value, context) => [joinPath(is.reference(value, context))],
} satisfies Record<string, is.Parser<string[]>>;

const FORM_NAMES = Object.keys(FORMS) as (keyof typeof FORMS)[];

export const compilerArguments: is.Parser<ParsedArgument[]> = (value, context) =>
  [value].flat().map((item) => parseArgument(is.isObject(item) ? item : { value: item }, context));

/** Splits on spaces; either kind of quote groups, and a backslash is ordinary. Undefined for an unclosed quote. */
export function splitLine(line: string): string[] | undefined {
  const words: string[] = [];
  let word: string | undefined;
  for (const [piece] of `${line} `.matchAll(/"[^"]*"|'[^']*'|[^ "']+|./gs)) {
    if (piece === '"' || piece === "'") return undefined;
    if (piece === ' ' && word !== undefined) words.push(word);
    word = piece === ' ' ? undefined : (word ?? '') + (/^["']/.test(piece) ? piece.slice(1, -1) : piece);
  }
  return words;
}

function parseArgument(item: Record<string, unknown>, context: is.Context): ParsedArgument {
  const fields = byName(item, [...FORM_NAMES, 'prefix', 'suffix', 'compiler'], '"compilerarg" key');
  const [form, ...others] = FORM_NAMES.filter((name) => fields.has(name));
  if (form === undefined || others.length > 0) {
    return badValue('compilerarg', item, `a string, or an object with exactly one of ${FORM_NAMES.join(', ')}`);
  }
  const within = (key: string): is.Context => ({ ...context, name: `compilerarg.${key}` });
  const prefix = is.string(fields.get('prefix') ?? '', within('prefix'));
  const suffix = is.string(fields.get('suffix') ?? '', within('suffix'));
  return {
    values: FORMS[form](fields.get(form), within(form)).map((text) => prefix + text + suffix),
    compiler: is.optional(is.text)(fields.get('compiler'), within('compiler')),
  };
}
