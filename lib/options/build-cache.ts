import { didYouMean } from './complaints.js';
import type { ParseContext, Parser } from './option.js';
import type { BuildCacheOptions, Flag } from './types.js';
import * as is from './values.js';

// This file parses the option `buildcache`. No message here shows a URL or a header's value, as those hold credentials.

/** The checked value of the option `buildcache`, which describes one or both backends. */
export interface CacheSettings {
  /** The folder backend. If `dir` is undefined, the folder is the default one in the user's cache. */
  readonly folder?: { readonly dir: string | undefined; readonly maxBytes: number };
  readonly server?: ServerSettings;
}

/** The settings of the server backend. */
export interface ServerSettings {
  /** The server's URL, whose path ends in a slash. Any user name and password have been moved into `headers`. */
  readonly url: URL;
  readonly headers: Readonly<Record<string, string>>;
  readonly push: boolean;
  readonly insecure: boolean;
}

const KEYS = ['dir', 'maxsize', 'url', 'push', 'headers', 'insecure'];
const DEFAULT_SIZE = '2g';
/** Matches the host names that mean this machine. */
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;
/** Matches a name that HTTP allows for a header. */
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

/** Parses the option `buildcache`. Returns undefined if the value leaves the cache without a backend. */
export const buildCache: Parser<Flag | BuildCacheOptions, CacheSettings | undefined> = (value, context) => {
  const isOn = is.asFlag(value);
  if (isOn === false) return undefined;
  if (!isOn && (!is.isObject(value) || value instanceof URL))
    throw new TypeError('The option "buildcache" must be true, false, or an object with "dir" or "url".');
  const { dir, maxsize, url, push, headers, insecure } = withLowerCaseKeys(is.isObject(value) ? value : {});
  const within = (key: string): ParseContext => ({ ...context, name: `buildcache.${key}` });
  const flags = { push: parseFlag('push', push), insecure: parseFlag('insecure', insecure) };
  const maxBytes = is.bytesIn(is.memorySize(maxsize ?? DEFAULT_SIZE, within('maxsize')));
  // An unset environment variable leaves the URL empty, and the build should then go on without a server.
  const server = url === undefined || url === '' ? undefined : parseServer(url, parseHeaders(headers ?? {}), flags);
  const hasFolder = dir === undefined ? !server : dir !== false;
  if (!hasFolder && !server) return undefined;
  const namedDir = dir === undefined || typeof dir === 'boolean' ? undefined : is.file(dir, within('dir'));
  return { folder: hasFolder ? { dir: namedDir, maxBytes } : undefined, server };
};

/**
 * Tells whether the cache may use a URL. Plain HTTP to another machine needs `insecure`, because whoever can alter the
 * traffic can put code into the build.
 */
export const isAllowed = (url: URL, insecure: boolean): boolean =>
  url.protocol === 'https:' || (url.protocol === 'http:' && (insecure || isLoopback(url)));

/** Whether a URL names this machine. */
export const isLoopback = ({ hostname }: URL): boolean => LOOPBACK.test(hostname);

/** Returns the object with its keys in lower case and each null as undefined. Throws if a key is unknown. */
function withLowerCaseKeys(object: Record<string, unknown>): Record<string, unknown> {
  const unknown = Object.keys(object).find((key) => !KEYS.includes(key.toLowerCase()));
  if (unknown !== undefined) throw new TypeError(`Unknown option "buildcache.${unknown}".${didYouMean(unknown, KEYS)}`);
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key.toLowerCase(), value ?? undefined]));
}

/** Parses a flag without showing a wrong value in the error: in `push: process.env.TOKEN`, that value is a secret. */
function parseFlag(key: string, value: unknown): boolean {
  const flag = is.asFlag(value ?? false);
  if (flag === undefined)
    throw new TypeError(`The option "buildcache.${key}" must be true or false. Use Boolean() on a variable.`);
  return flag;
}

function parseServer(
  raw: unknown,
  headers: Record<string, string>,
  flags: Pick<ServerSettings, 'push' | 'insecure'>,
): ServerSettings {
  const url = typeof raw === 'string' || raw instanceof URL ? URL.parse(String(raw)) : null;
  if (!url || !isAllowed(url, true))
    throw new TypeError('The option "buildcache.url" must be a URL such as "https://cache.example.com/cache/".');
  if (!isAllowed(url, flags.insecure)) {
    throw new TypeError(
      'The option "buildcache.url" uses plain http, so anyone on the way could put code into your build. Use https, or set "insecure": true.',
    );
  }
  const login = Buffer.from(percentDecoded(`${url.username}:${url.password}`), 'latin1');
  const hasLogin = login.length > ':'.length;
  const basic = hasLogin ? { authorization: `Basic ${login.toString('base64')}` } : undefined;
  Object.assign(url, { username: '', password: '', hash: '', pathname: url.pathname.replace(/\/?$/, '/') });
  return { url, headers: { ...basic, ...headers }, ...flags };
}

/** Decodes each %XX into one Latin-1 character. Unlike decodeURIComponent, this accepts a lone "%" in a password. */
const percentDecoded = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_escape, hex: string) => String.fromCharCode(parseInt(hex, 16)));

/** Checks headers, which may be an object or an iterable of pairs, and returns them with names in lower case. */
function parseHeaders(raw: unknown): Record<string, string> {
  if (!is.isObject(raw)) throw new TypeError('The option "buildcache.headers" must be an object of names and values.');
  const entries = Symbol.iterator in raw ? [...(raw as Iterable<[string, unknown]>)] : Object.entries(raw);
  const checked = entries.flatMap(([name, value]): [string, string][] => {
    if (value === undefined) return [];
    if (!HEADER_NAME.test(name))
      throw new TypeError('A name in "buildcache.headers" is not a header\'s name. Write { Name: "value" }.');
    // Values are trimmed, because a token that was read from a file often ends in a line break.
    if (typeof value === 'string' && /^[\t -~]*$/.test(value.trim())) return [[name.toLowerCase(), value.trim()]];
    throw new TypeError(`The header "${name}" in "buildcache.headers" must be a string of ASCII on one line.`);
  });
  return Object.fromEntries(checked);
}
