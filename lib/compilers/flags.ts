import path from 'node:path';
import type { CompilerSettings } from '../model/adapter.js';
import { byCodeUnit, joinPath, unique } from '../system/paths.js';
import { isFile } from '../system/stat.js';
import { listFolder } from '../system/walk.js';
import { isIgnoredByDefault } from '../system/ignored.js';
import type { Invocation } from './invocation.js';

/** Pieces of a command line, each empty when its setting is off. */
export const flag = (condition: unknown, ...args: string[]): string[] => (condition ? args : []);
export const valued = (name: string, value: string | undefined): string[] => (value === undefined ? [] : [name, value]);
export const joined = (name: string, value: string | undefined): string[] =>
  value === undefined ? [] : [name + value];
export const pathed = (name: string, entries: readonly string[]): string[] =>
  flag(entries.length, name, joinPath(entries));

export function debugFlag({ debug, debuglevel }: CompilerSettings): string {
  if (!debug) return '-g:none';
  return debuglevel === undefined ? '-g' : `-g:${debuglevel}`;
}

/** Levels 1.1 and 1.2 become 1.3, the lowest that any compiler accepts. The language is the same. */
export const languageLevel = (source: string | undefined): string | undefined =>
  source === '1.1' || source === '1.2' ? '1.3' : source;

/** Compilers of the JDK 1.1 age have one path for everything. */
export function onePath(invocation: Invocation, extdirs: readonly string[] = invocation.extdirs): string[] {
  return unique([
    ...invocation.bootclasspath,
    ...extdirs.flatMap(filesIn),
    ...invocation.classpath,
    ...invocation.sourcepath,
  ]);
}

const filesIn = (folder: string): string[] =>
  listFolder(folder)
    .filter(({ name }) => !isIgnoredByDefault(name))
    .map(({ name }) => path.join(folder, name))
    .filter(isFile)
    .sort(byCodeUnit);

/** The JVM flags for the memory options. JDK 1.1 spelt them without the X. */
export function memoryFlags(
  { memoryInitialSize, memoryMaximumSize }: CompilerSettings,
  prefix: '-X' | '-' = '-X',
): string[] {
  return [...joined(`${prefix}ms`, memoryInitialSize), ...joined(`${prefix}mx`, memoryMaximumSize)];
}

/** All that the user asks of the compiler's JVM. */
export const jvmFlags = (settings: CompilerSettings, compilerargs: readonly string[]): string[] => [
  ...memoryFlags(settings),
  ...compilerargs.filter((argument) => argument.startsWith('-J')).map((argument) => argument.slice(2)),
];
