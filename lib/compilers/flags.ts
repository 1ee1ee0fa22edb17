import path from 'node:path';
import type { CompilerSettings } from '../model/adapter.js';
import { byCodeUnit, joinPath, unique } from '../system/paths.js';
import { isFile } from '../system/stat.js';
import { list } from '../system/walk.js';
import { isIgnoredByDefault } from '../system/ignored.js';
import type { Job } from './invocation.js';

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

/** No compiler knows a language level below 1.3: there is no difference. */
export const languageLevel = (source: string | undefined): string | undefined =>
  source === '1.1' || source === '1.2' ? '1.3' : source;

/** Compilers of the JDK 1.1 age have one path for everything. */
export function onePath(job: Job, extdirs: readonly string[] = job.extdirs): string[] {
  return unique([...job.bootclasspath, ...extdirs.flatMap(filesIn), ...job.classpath, ...job.sourcepath]);
}

const filesIn = (folder: string): string[] =>
  list(folder)
    .filter(({ name }) => !isIgnoredByDefault(name))
    .map(({ name }) => path.join(folder, name))
    .filter(isFile)
    .sort(byCodeUnit);
