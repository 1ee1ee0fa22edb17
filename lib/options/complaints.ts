import { inspect } from 'node:util';
import type levenshtein from 'fastest-levenshtein';
import { loadPackage } from '../system/load-package.js';

/** Throws a TypeError that says what the option `name` must be, and suggests the closest of `choices`, if any. */
export function badValue(name: string, value: unknown, expected: string, choices: readonly string[] = []): never {
  const hint = typeof value === 'string' ? didYouMean(value, choices) : '';
  throw new TypeError(`The option "${name}" must be ${expected}, but it is ${show(value)}.${hint}`);
}

/** Returns a sentence, with a leading space, that suggests the choice closest to `word`; or '' if there are none. */
export function didYouMean(word: string, choices: readonly string[]): string {
  if (choices.length === 0) return '';
  const { closest } = loadPackage<typeof levenshtein>('fastest-levenshtein');
  const lowered = choices.map((choice) => choice.toLowerCase());
  return ` Did you mean "${choices[lowered.indexOf(closest(word.toLowerCase(), lowered))]}"?`;
}

/** Formats a value for an error message. */
export const show = (value: unknown): string =>
  typeof value === 'string' ? `"${value}"` : inspect(value, { depth: 1, breakLength: Infinity });

/**
 * Returns an object's values by the names that its keys match in any letter case, leaving out null and undefined.
 * Throws if a key is unknown or a name is set twice. `what` is the word for a key in those errors, such as "option".
 */
export function byName<Name extends string>(
  object: Record<string, unknown>,
  names: readonly Name[],
  what: string,
): Map<Name, unknown> {
  const values = new Map<Name, unknown>();
  for (const [key, value] of Object.entries(object)) {
    const name = names.find((candidate) => candidate.toLowerCase() === key.toLowerCase());
    if (name === undefined) {
      // Objects and URLs are not shown, because the value of a misspelt "buildcache" holds credentials.
      const setTo = /[{]|:\/\//.test(show(value)) ? '' : `, set to ${show(value)}`;
      throw new TypeError(`Unknown ${what} "${key}"${setTo}.${didYouMean(key, names)}`);
    }
    if (value === undefined || value === null) continue;
    if (values.has(name)) throw new TypeError(`The ${what} "${name}" is given twice, once as "${key}". Keep one.`);
    values.set(name, value);
  }
  return values;
}
