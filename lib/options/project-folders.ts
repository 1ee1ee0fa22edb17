import path from 'node:path';
import { isObject } from './values.js';

const LEADING_STEPS_UP = /(?:^|[\s:;=@])(?:\.[\\/])?((?:\.\.(?:[\\/]|$|(?=[:;\s])))+)/g;

/**
 * The folders that move with the project: `basedir`, and those above it that an option reaches with `..`. Any other
 * path, such as that of a jar in Maven's repository, belongs to the machine.
 */
export function projectFolders(basedir: string, values: readonly unknown[]): string[] {
  const matches = values.flatMap((value) => textsIn(value, 3)).flatMap((text) => [...text.matchAll(LEADING_STEPS_UP)]);
  const reach = matches.reduce((most, [, steps = '']) => Math.max(most, steps.split('..').length - 1), 0);
  return Array.from({ length: reach + 1 }, (_, up) => path.resolve(basedir, '../'.repeat(up)));
}

function textsIn(value: unknown, depth: number): string[] {
  if (typeof value === 'string') return [value];
  const items: unknown[] = Array.isArray(value) ? value : isObject(value) ? Object.values(value) : [];
  return depth === 0 ? [] : items.flatMap((item) => textsIn(item, depth - 1));
}
