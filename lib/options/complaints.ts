import { inspect } from 'node:util';
import type levenshtein from 'fastest-levenshtein';
import { loadPackage } from '../system/load-package.js';

export function badValue(name: string, value: unknown, expected: string, choices: readonly string[] = []): never {
  const hint = typeof value === 'string' ? didYouMean(value, choices) : '';
  throw new TypeError(`The option "${name}" must be ${expected}, but it is ${show(value)}.${hint}`);
}

export function didYouMean(word: string, choices: readonly string[]): string {
  if (choices.length === 0) return '';
  const { closest } = loadPackage<typeof levenshtein>('fastest-levenshtein');
  const lowered = choices.map((choice) => choice.toLowerCase());
  return ` Did you mean "${choices[lowered.indexOf(closest(word.toLowerCase(), lowered))]}"?`;
}

export const show = (value: unknown): string =>
  typeof value === 'string' ? `"${value}"` : inspect(value, { depth: 1, breakLength: Infinity });

/** A misspelt "buildcache" holds credentials, so objects and URLs are not shown. */
const setTo = (value: unknown): string => (/[{]|:\/\//.test(show(value)) ? '' : `, set to ${show(value)}`);

/** Respells an object's keys as the names that they match in any letter case. */
export function byName<Name extends string>(
  object: Record<string, unknown>,
  names: readonly Name[],
  what: string,
): Map<Name, unknown> {
  const values = new Map<Name, unknown>();
  for (const [key, value] of Object.entries(object)) {
    const name = names.find((candidate) => candidate.toLowerCase() === key.toLowerCase());
    if (name === undefined) throw new TypeError(`Unknown ${what} "${key}"${setTo(value)}.${didYouMean(key, names)}`);
    if (value === undefined || value === null) continue;
    if (values.has(name)) throw new TypeError(`The ${what} "${name}" is given twice, once as "${key}". Keep one.`);
    values.set(name, value);
  }
  return values;
}
