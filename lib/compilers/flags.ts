// This file holds the building blocks of the compilers' command lines. A helper that returns an array returns an empty
// one when its setting is off, so that adapters can spread the result into a list of arguments.

import path from 'node:path';
import type { CompilerSettings } from '../model/adapter.js';
import { byCodeUnit, joinPath, unique } from '../system/paths.js';
import { isFile } from '../system/stat.js';
import { listFolder } from '../system/walk.js';
import { isIgnoredByDefault } from '../system/ignored.js';
import type { Invocation } from './invocation.js';

/** Returns `args` if the condition holds. */
export const flag = (condition: unknown, ...args: string[]): string[] => (condition ? args : []);

/** Returns a flag and its value as two arguments, as in `-d out`. */
export const valueFlag = (name: string, value: string | undefined): string[] =>
  value === undefined ? [] : [name, value];

/** Returns a flag and its value as one argument, as in `-Xmx2g`. */
export const joinedFlag = (name: string, value: string | undefined): string[] =>
  value === undefined ? [] : [name + value];

/** Returns a flag and a search path as two arguments, as in `-classpath a.jar:b.jar`. */
export const pathFlag = (name: string, entries: readonly string[]): string[] =>
  flag(entries.length, name, joinPath(entries));

/** Returns javac's `-g` flag for the options `debug` and `debuglevel`. */
export function debugFlag({ debug, debuglevel }: CompilerSettings): string {
  if (!debug) return '-g:none';
  return debuglevel === undefined ? '-g' : `-g:${debuglevel}`;
}

/**
 * Returns the value for `-source`. Levels 1.1 and 1.2 become 1.3, which is the same language and the lowest level that
 * any compiler accepts.
 */
export const languageLevel = (source: string | undefined): string | undefined =>
  source === '1.1' || source === '1.2' ? '1.3' : source;

/** Returns all search paths merged into one, for compilers from the time of JDK 1.1, which have only a classpath. */
export function mergedClasspath(invocation: Invocation, extdirs = invocation.extdirs): string[] {
  const { bootclasspath, classpath, sourcepath } = invocation;
  return unique([...bootclasspath, ...extdirs.flatMap(filesIn), ...classpath, ...sourcepath]);
}

const filesIn = (folder: string): string[] =>
  listFolder(folder)
    .filter(({ name }) => !isIgnoredByDefault(name))
    .map(({ name }) => path.join(folder, name))
    .filter(isFile)
    .sort(byCodeUnit);

/** Returns the JVM flags for the memory options. `prefix` is "-" for JDK 1.1, which spelt them without the X. */
export function memoryFlags({ memoryInitialSize, memoryMaximumSize }: CompilerSettings, prefix = '-X'): string[] {
  return [...joinedFlag(`${prefix}ms`, memoryInitialSize), ...joinedFlag(`${prefix}mx`, memoryMaximumSize)];
}

/** Returns the user's flags for the compiler's JVM: the memory options, and each `-J` argument without its `-J`. */
export const jvmFlags = (settings: CompilerSettings, compilerargs: readonly string[]): string[] => [
  ...memoryFlags(settings),
  ...compilerargs.filter((argument) => argument.startsWith('-J')).map((argument) => argument.slice(2)),
];
