import { edit, render } from '../random-program.js';
import { themedGenerator } from './themed-program.js';
import { annotations } from './themes/annotations.js';
import { generics } from './themes/generics.js';
import { headers } from './themes/headers.js';
import { initialisers } from './themes/initialisers.js';
import { lambdas } from './themes/lambdas.js';
import { names } from './themes/names.js';
import { packages } from './themes/packages.js';
import { serial } from './themes/serial.js';

const FREE_SETTINGS = [
  { compilerarg: [], nativeheaderdir: 'out/include' },
  { compilerarg: ['-parameters'] },
  { compilerarg: ['-Xlint:deprecation,-dep-ann', '-Werror'] },
  { compilerarg: ['-Xlint:all', '-Werror'] },
];
export const THEMES = Object.entries({
  annotations,
  generics,
  headers,
  initialisers,
  lambdas,
  names,
  packages,
  serial,
});

/** So many consecutive seeds meet every generator. */
export const GENERATOR_COUNT = FREE_SETTINGS.length + THEMES.length;

/**
 * The seed's source of programs: its `name`, the compiler's `settings`, a program to `start` from, the number of edits
 * for its `growth`, and functions to `edit` a program and to `render` it as files.
 */
export function generatorFor(seed, random) {
  const index = seed % GENERATOR_COUNT;
  const settings = FREE_SETTINGS[index];
  if (settings) return { name: 'free', settings, start: [], growth: 250, render, edit: (from) => edit(from, random) };
  const [name, theme] = THEMES[index - FREE_SETTINGS.length];
  return { name, ...themedGenerator(theme, random) };
}
