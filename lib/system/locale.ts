import { isUtf8 } from 'node:buffer';
import { spawnSync } from 'node:child_process';
import { decode, encode } from './text.js';

// A JVM spells file names, its command line and its output in the system's encoding, whatever Node does.

const installed = new Map<string, boolean>();
let codePage: string | undefined;

/** On Linux, a JVM cannot open a name that is not ASCII unless its locale is UTF-8 and is installed. */
export function javaEnvironment(): NodeJS.ProcessEnv {
  return process.platform === 'linux' && !hasUtf8Locale() ? { ...process.env, LC_ALL: 'C.UTF-8' } : process.env;
}

function hasUtf8Locale(): boolean {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  if (!/utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || '')) return false;
  const settings = Object.entries(process.env).filter(([name, value]) => /^(LANG|LC_\w+)$/.test(name) && value);
  if (settings.every(([, value = '']) => /^C\.utf-?8$/i.test(value))) return true;
  const key = JSON.stringify(settings);
  if (!installed.has(key)) {
    // One missing category is enough to put the JVM back on ASCII, and `locale` then complains.
    const { stdout, stderr } = spawnSync('locale', ['charmap'], { encoding: 'utf8' });
    installed.set(key, stdout?.trim() === 'UTF-8' && stderr === '');
  }
  return installed.get(key) ?? false;
}

/** Windows' ANSI code page, such as `cp1252`; undefined on other systems. */
export function ansiCodePage(): string | undefined {
  if (process.platform !== 'win32') return undefined;
  const query = ['query', String.raw`HKLM\SYSTEM\CurrentControlSet\Control\Nls\CodePage`, '/v', 'ACP'];
  return (codePage ??= parseCodePage(spawnSync('reg', query, { encoding: 'latin1', windowsHide: true }).stdout ?? ''));
}

export function parseCodePage(registryAnswer: string): string {
  const number = /ACP\s+REG_SZ\s+(\d+)/.exec(registryAnswer)?.[1] ?? '1252';
  return number === '65001' ? 'UTF-8' : `cp${number}`;
}

/** What a program printed. On Windows, a JVM writes the ANSI code page into a pipe. */
export function decodeOutput(bytes: Uint8Array, findCodePage = ansiCodePage): string {
  const buffer = Buffer.from(bytes);
  return isUtf8(buffer) ? buffer.toString() : decode(buffer, findCodePage());
}

/** On Windows, Java's launchers read their command line in the ANSI code page, and lose any other character. */
export function launcherCanRead(text: string, findCodePage = ansiCodePage): boolean {
  return /^[\0-\x7f]*$/.test(text) || encode(text, findCodePage()) !== undefined;
}
