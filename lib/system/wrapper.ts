import { accessSync, constants, readFileSync } from 'node:fs';
import path from 'node:path';
import { BuildError } from './errors.js';
import { foldersUpFrom, isInside } from './paths.js';

// A wrapper is the script with which a project starts its own version of a build tool.

/**
 * Returns the paths at which a wrapper of this name is looked for, from a folder upwards. The search ends at `basedir`, as
 * a script above the project may be anyone's.
 */
export const wrapperPathsFrom = (start: string, basedir: string, name: string): string[] =>
  foldersUpFrom(start)
    .filter((folder) => folder === start || isInside(folder, basedir))
    .map((folder) => path.join(folder, name));

/** Returns the wrapper, or throws if it is not executable or has CRLF, as is common in a checkout made on Windows. */
export function checkRunnable(wrapper: string, tool: string): string {
  if (process.platform === 'win32') return wrapper;
  try {
    accessSync(wrapper, constants.X_OK);
  } catch {
    throw new BuildError(`The ${tool} wrapper ${wrapper} may not be run. Allow it with: chmod +x ${quoted(wrapper)}`);
  }
  if (/^#![^\n]*\r/.test(readFileSync(wrapper, 'latin1')))
    throw new BuildError(`The ${tool} wrapper ${wrapper} has Windows' line endings, and cannot run. Save it with LF.`);
  return wrapper;
}

/** Returns how the user types a wrapper's name in `basedir`. */
export function typedName(wrapper: string, basedir: string): string {
  const name = path.relative(basedir, wrapper);
  return name.includes(path.sep) ? name : `.${path.sep}${name}`;
}

/** Returns a command for the user to type. It hides the values of properties that may be secret. */
export const commandLine = (words: readonly string[]): string =>
  words.map((word) => quoted(word.replace(/^([^=]*(?:pass|secret|token|key)[^=]*=).*/is, '$1...'))).join(' ');

const quoted = (word: string): string => (/^[\w=.,:/\\@+-]+$/.test(word) ? word : `"${word}"`);
