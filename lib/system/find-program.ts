import path from 'node:path';
import type which from 'which';
import { loadPackage } from './load-package.js';

// A program is started only by its full path. Given a bare name, Windows would take a file of that name from the working
// directory, and execa would hand one that it cannot find to cmd.exe, whose complaint would pass for the program's own.

/** The endings of the files that count as programs on Windows. Its own list includes .js. */
const PROGRAM_ENDINGS = '.exe;.com;.cmd;.bat';

/** Removes the spaces and quotes around a value. Windows users often put quotes into an environment variable. */
export const unquote = (text: string): string => text.trim().replace(/^(["'])(.*)\1$/, '$2');

export const pathFolders = (): string[] => (process.env.PATH ?? '').split(path.delimiter).filter(Boolean).map(unquote);

/**
 * Returns the path of a program on PATH, or undefined if there is none. Like a shell, the search skips folders that may
 * not be entered and files that may not be run.
 */
export function findOnPath(name: string): string | undefined {
  // Each path is spelt out, as for a bare name the package would search the working directory too.
  for (const folder of pathFolders()) {
    const program = programAt(path.resolve(folder, name));
    if (program !== undefined) return program;
  }
  return undefined;
}

/** Returns the file that a name or a path stands for in a working directory, or undefined if there is none. */
export function resolveProgram(program: string, cwd = '.'): string | undefined {
  if (path.basename(program) === program) return findOnPath(program);
  const file = path.resolve(cwd, program);
  // Elsewhere, a path has no ending to add, and the system says better why a file cannot be run.
  return process.platform === 'win32' ? programAt(file) : file;
}

/** Returns the path of one of Windows' own programs, from the folder System32. */
export const systemProgram = (name: string): string =>
  path.win32.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', name);

const programAt = (file: string): string | undefined =>
  loadPackage<typeof which>('which').sync(file, { pathExt: PROGRAM_ENDINGS, nothrow: true }) ?? undefined;
