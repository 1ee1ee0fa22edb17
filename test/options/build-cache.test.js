import path from 'node:path';
import { inspect } from 'node:util';
import javac from 'gulp-ant-javac';
import { expect, test } from 'vitest';
import { resolveOptions } from '../../lib/options/resolve.ts';

const URL_ = 'https://cache.example.com/cache/';
const DEFAULT_FOLDER = { dir: undefined, maxBytes: 2 ** 31 };
const server = (more) => ({ url: new URL(URL_), headers: {}, push: false, insecure: false, ...more });

test.each([
  [false, undefined],
  [{ dir: false }, undefined],
  [true, { folder: DEFAULT_FOLDER }],
  [{ url: '', push: true }, { folder: DEFAULT_FOLDER }],
  [{ dir: 'ci', maxSize: '500m' }, { folder: { dir: path.resolve('ci'), maxBytes: 500 * 2 ** 20 } }],
  [{ url: URL_.slice(0, -1) }, { server: server() }],
  [
    { url: new URL(URL_), dir: true, push: 'yes' },
    { folder: DEFAULT_FOLDER, server: server({ push: true }) },
  ],
  [{ url: URL_, headers: new Headers({ A: 'b' }) }, { server: server({ headers: { a: 'b' } }) }],
  [{ url: URL_.replace('//', '//a:1%@') }, { server: server({ headers: { authorization: `Basic ${btoa('a:1%')}` } }) }],
])('buildcache %o', (buildcache, expected) => expect(resolveOptions({ buildcache }).buildcache).toEqual(expected));

test.each([
  ['http://localhost:8080/', true],
  ['http://127.0.0.2/', true],
  ['http://[::1]/', true],
  ['http://cache.example.com/', false],
  ['http://127.0.0.1.example.com/', false],
  ['http://localhost@example.com/', false],
])('%s is allowed without "insecure": %s', (url, isAllowed) => {
  expect(resolveOptions({ buildcache: { url, insecure: true } }).buildcache.server.url.protocol).toBe('http:');
  const plain = () => resolveOptions({ buildcache: { url } });
  if (isAllowed) expect(plain).not.toThrow();
  else expect(plain).toThrow('Use https, or set "insecure": true.');
});

test.each([
  [{ buildcache: 'https://me:SECRET@example.com/' }, 'an object with "dir" or "url"'],
  [{ buildcache: { url: 'me:SECRET@example.com' } }, '"buildcache.url" must be a URL'],
  [{ buildcache: { url: 'https://me:SECRET@' } }, '"buildcache.url" must be a URL'],
  [{ buildcache: { url: 'http://me:SECRET@example.com' } }, 'plain http'],
  [
    { buildcache: { url: URL_, header: { a: 'SECRET' } } },
    'Unknown option "buildcache.header". Did you mean "headers"?',
  ],
  [{ buildcache: { url: URL_, headers: 'Authorization: SECRET' } }, 'must be an object'],
  [{ buildcache: { url: URL_, headers: { 'Authorization: SECRET': '' } } }, "not a header's name"],
  [{ buildcache: { url: URL_, headers: { Token: 'SECRET\r\nA: b' } } }, 'The header "Token"'],
  [{ buildcache: { url: URL_, push: 'SECRET' } }, '"buildcache.push" must be true or false'],
  [{ buildcache: { maxsize: '2 GB' } }, '"buildcache.maxsize" must be a size'],
  [{ buildcach: { headers: { a: 'SECRET' } } }, 'Did you mean "buildcache"?'],
  [{ url: 'https://me:SECRET@example.com/' }, 'Unknown option "url"'],
])('%j is refused without showing a secret', (options, message) => {
  let error;
  try {
    javac(options);
  } catch (thrown) {
    error = thrown;
  }
  expect(error?.message).toContain(message);
  expect(inspect(error, { depth: null })).not.toContain('SECRET');
});
