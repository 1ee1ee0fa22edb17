import path from 'node:path';
import { isObject } from './values.js';

/** How deep to search an option's arrays and objects: enough for `compilerarg: [{ path: ['../lib'] }]`. */
const MAX_NESTING = 3;
/** Captures the `../` steps at the start of a path, which may itself be inside a longer path or an argument. */
const LEADING_STEPS_UP = /(?:^|[\s:;=@])(?:\.[\\/])?((?:\.\.(?:[\\/]|$|(?=[:;\s])))+)/g;

/**
 * Returns the folders that move with the project: `basedir`, and those above it that one of the options' `values`
 * reaches with `..`. Any other path, such as that of a jar in Maven's repository, belongs to the machine.
 */
export function projectFolders(basedir: string, values: readonly unknown[]): string[] {
  const texts = values.flatMap((value) => textsIn(value, MAX_NESTING));
  const matches = texts.flatMap((text) => [...text.matchAll(LEADING_STEPS_UP)]);
  const levels = matches.reduce((max, [, steps = '']) => Math.max(max, steps.split('..').length - 1), 0);
  return Array.from({ length: levels + 1 }, (_, level) => path.resolve(basedir, '../'.repeat(level)));
}

/** Returns the strings in a value, searching at most `depth` levels of arrays and objects. */
function textsIn(value: unknown, depth: number): string[] {
  if (typeof value === 'string') return [value];
  if (depth === 0) return [];
  const items: unknown = isObject(value) ? Object.values(value) : value;
  return Array.isArray(items) ? items.flatMap((item) => textsIn(item, depth - 1)) : [];
}
