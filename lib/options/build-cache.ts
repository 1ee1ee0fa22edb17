import { didYouMean } from './complaints.js';
import type { ParseContext, Parser } from './option.js';
import type { BuildCacheOptions, Flag } from './types.js';
import * as is from './values.js';

// No message here shows a URL or a header's value, as those hold credentials.

/** The option `buildcache`, checked. */
export interface CacheSettings {
  /** A `dir` that is undefined means the one in the user's cache. */
  readonly folder?: { readonly dir: string | undefined; readonly maxBytes: number };
  readonly server?: ServerSettings;
}

export interface ServerSettings {
  /** Its path ends in a slash. A name and password have moved into `headers`. */
  readonly url: URL;
  readonly headers: Readonly<Record<string, string>>;
  readonly push: boolean;
  readonly insecure: boolean;
}

const KEYS = ['dir', 'maxsize', 'url', 'push', 'headers', 'insecure'];
const DEFAULT_SIZE = '2g';
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

export const buildCache: Parser<Flag | BuildCacheOptions, CacheSettings | undefined> = (value, context) => {
  const isOn = is.asFlag(value);
  if (isOn === false) return undefined;
  if (!isOn && (!is.isObject(value) || value instanceof URL))
    throw new TypeError('The option "buildcache" must be true, false, or an object with "dir" or "url".');
  const { dir, maxsize, url, push, headers, insecure } = byKey(is.isObject(value) ? value : {});
  const at = (key: string): ParseContext => ({ ...context, name: `buildcache.${key}` });
  const flags = { push: flagIn('push', push), insecure: flagIn('insecure', insecure) };
  const maxBytes = bytesIn(is.memorySize(maxsize ?? DEFAULT_SIZE, at('maxsize')));
  // An unset variable leaves the URL empty, and the build should go on without a server.
  const server = (url ?? '') === '' ? undefined : serverAt(url, headersIn(headers ?? {}), flags);
  const hasFolder = dir === undefined ? !server : dir !== false;
  const folder = { dir: typeof (dir ?? true) === 'boolean' ? undefined : is.file(dir, at('dir')), maxBytes };
  return hasFolder || server ? { folder: hasFolder ? folder : undefined, server } : undefined;
};

/** Whoever can alter plain HTTP on its way can put code into the build. */
export const isAllowed = ({ protocol, hostname }: URL, insecure: boolean): boolean =>
  protocol === 'https:' || (protocol === 'http:' && (insecure || LOOPBACK.test(hostname)));

function byKey(object: Record<string, unknown>): Record<string, unknown> {
  const unknown = Object.keys(object).find((key) => !KEYS.includes(key.toLowerCase()));
  if (unknown !== undefined) throw new TypeError(`Unknown option "buildcache.${unknown}".${didYouMean(unknown, KEYS)}`);
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key.toLowerCase(), value ?? undefined]));
}

/** In `push: process.env.TOKEN`, the wrong value is a secret. */
function flagIn(key: string, value: unknown): boolean {
  const flag = is.asFlag(value ?? false);
  if (flag === undefined)
    throw new TypeError(`The option "buildcache.${key}" must be true or false. Use Boolean() on a variable.`);
  return flag;
}

const bytesIn = (size: string): number => parseInt(size) * 1024 ** ('kmgt'.indexOf(size.slice(-1).toLowerCase()) + 1);

function serverAt(
  given: unknown,
  headers: Record<string, string>,
  flags: Pick<ServerSettings, 'push' | 'insecure'>,
): ServerSettings {
  const url = typeof given === 'string' || given instanceof URL ? URL.parse(String(given)) : null;
  if (!url || !isAllowed(url, true))
    throw new TypeError('The option "buildcache.url" must be a URL such as "https://cache.example.com/cache/".');
  if (!isAllowed(url, flags.insecure)) {
    throw new TypeError(
      'The option "buildcache.url" uses plain http, so anyone on the way could put code into your build. Use https, or set "insecure": true.',
    );
  }
  const login = Buffer.from(unescaped(`${url.username}:${url.password}`), 'latin1');
  const basic = login.length > 1 && { authorization: `Basic ${login.toString('base64')}` };
  Object.assign(url, { username: '', password: '', hash: '', pathname: url.pathname.replace(/\/?$/, '/') });
  return { url, headers: { ...basic, ...headers }, ...flags };
}

/** Byte by byte. Unlike decodeURIComponent, it lets a lone "%" in a password be. */
const unescaped = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_escape, hex: string) => String.fromCharCode(parseInt(hex, 16)));

function headersIn(given: unknown): Record<string, string> {
  if (!is.isObject(given))
    throw new TypeError('The option "buildcache.headers" must be an object of names and values.');
  const entries = Symbol.iterator in given ? [...(given as Iterable<[string, unknown]>)] : Object.entries(given);
  const checked = entries.flatMap(([name, value]): [string, string][] => {
    if (value === undefined) return [];
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name))
      throw new TypeError('A name in "buildcache.headers" is not a header\'s name. Write { Name: "value" }.');
    // A token that was read from a file often ends in a line break.
    if (typeof value === 'string' && /^[\t -~]*$/.test(value.trim())) return [[name.toLowerCase(), value.trim()]];
    throw new TypeError(`The header "${name}" in "buildcache.headers" must be a string of ASCII on one line.`);
  });
  return Object.fromEntries(checked);
}
