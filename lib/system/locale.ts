import { isUtf8 } from 'node:buffer';
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { BuildError } from './errors.js';
import { systemProgram } from './find-program.js';
import { decode, encode } from './text.js';

// A JVM uses the system's encoding for file names, its command line and its output, whatever encoding Node uses. This
// file bridges the difference. Its two variables hold facts about the machine, and have nothing to close, so they are
// not part of WarmState.

/** Whether the machine has the UTF-8 locale that some locale variables name, by the JSON of those variables. */
// eslint-disable-next-line no-restricted-syntax -- a fact about the machine
const isLocaleInstalled = new Map<string, boolean>();
/** Windows' ANSI code page, once it has been read from the registry. */
// eslint-disable-next-line no-restricted-syntax -- a fact about the machine
let codePage: string | undefined;

/**
 * Returns the environment variables for a JVM. On Linux they name a UTF-8 locale that is installed, because without one
 * a JVM cannot open a file whose name is not ASCII.
 */
export function javaEnvironment(): NodeJS.ProcessEnv {
  return process.platform === 'linux' && !hasUtf8Locale() ? { ...process.env, LC_ALL: 'C.UTF-8' } : process.env;
}

function hasUtf8Locale(): boolean {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  if (!/utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || '')) return false;
  const settings = Object.entries(process.env).filter(([name, value]) => /^(LANG|LC_\w+)$/.test(name) && value);
  if (settings.every(([, value = '']) => /^C\.utf-?8$/i.test(value))) return true;
  const key = JSON.stringify(settings);
  if (!isLocaleInstalled.has(key)) {
    // If even one category's locale is missing, the JVM falls back to ASCII. `locale` then prints a complaint.
    const { stdout, stderr } = spawnSync('locale', ['charmap'], { encoding: 'utf8' });
    isLocaleInstalled.set(key, stdout?.trim() === 'UTF-8' && stderr === '');
  }
  return isLocaleInstalled.get(key) ?? false;
}

/** Returns Windows' ANSI code page, such as `cp1252`, or undefined on other systems. */
export function ansiCodePage(): string | undefined {
  if (process.platform !== 'win32') return undefined;
  const query = ['query', String.raw`HKLM\SYSTEM\CurrentControlSet\Control\Nls\CodePage`, '/v', 'ACP'];
  codePage ??= parseCodePage(
    spawnSync(systemProgram('reg.exe'), query, { encoding: 'latin1', windowsHide: true }).stdout ?? '',
  );
  return codePage;
}

/** Returns the encoding for the code page that `reg query` printed, or Western European if it printed none. */
export function parseCodePage(registryAnswer: string): string {
  const number = /ACP\s+REG_SZ\s+(\d+)/.exec(registryAnswer)?.[1] ?? '1252';
  return number === '65001' ? 'UTF-8' : `cp${number}`;
}

/** Decodes what a program printed. It may not be UTF-8: on Windows, a JVM writes to a pipe in the ANSI code page. */
export function decodeOutput(bytes: Uint8Array, findCodePage = ansiCodePage): string {
  const buffer = Buffer.from(bytes);
  return isUtf8(buffer) ? buffer.toString() : decode(buffer, findCodePage());
}

/**
 * Returns whether a text survives on the command line of `java` or `javac`. On Windows, they read the command line in
 * the ANSI code page, and lose any character that it lacks.
 */
export function launcherCanRead(text: string, findCodePage = ansiCodePage): boolean {
  return /^[\0-\x7f]*$/.test(text) || encode(text, findCodePage()) !== undefined;
}

/** Matches an absolute Windows path within an argument, up to the next entry of a search path. */
const WINDOWS_PATH = /(?:[a-z]:[\\/]|\\\\)[^;]*/gi;

/**
 * Returns arguments that survive on the command line of a JVM which starts in `cwd`. A path that would not is written from that
 * folder, which leaves out the names that the two share. Throws if an argument would still be garbled.
 */
export function forLauncher(args: readonly string[], cwd: string, findCodePage = ansiCodePage): string[] {
  const canRead = (text: string): boolean => launcherCanRead(text, findCodePage);
  const shorten = (file: string): string => (canRead(file) ? file : path.win32.relative(cwd, file) || '.');
  return args.map((argument) => {
    const shortened = canRead(argument) ? argument : argument.replace(WINDOWS_PATH, shorten);
    if (!canRead(shortened))
      throw beyondCodePage(shortened.split(';').find((part) => !canRead(part)) ?? argument, findCodePage());
    return shortened;
  });
}

/** Returns the error for a text that a program would read in Windows' code page, which lacks some of its characters. */
const beyondCodePage = (text: string, codePage: string | undefined): BuildError =>
  new BuildError(
    `"${text}" cannot be passed to a program that reads its arguments in Windows' code page (${codePage}), as Java does.\n` +
      'Use a name without such characters, or switch Windows to UTF-8 in its region settings.',
  );
