import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { proxyFor } from '../../lib/cache/proxy.ts';
import { chain } from '../support/cache.js';
import { pipeTask, runGulp, start, until, withGulp } from '../support/gulp.js';
import { skipUnless } from '../support/jdks.js';
import { NGINX, startNginx } from '../support/nginx.js';
import { project } from '../support/project.js';
import { accepts, freePort } from '../support/servers.js';

const hasTinyproxy = !spawnSync('tinyproxy', ['-v']).error;
const VARIABLES = ['http_proxy', 'https_proxy', 'all_proxy', 'no_proxy'].flatMap((name) => [name, name.toUpperCase()]);

beforeEach((context) => {
  skipUnless(context, NGINX && hasTinyproxy, 'it needs nginx and tinyproxy');
  for (const name of VARIABLES) vi.stubEnv(name, undefined);
});

/** Real tinyproxy on the loopback address, which wants a password. `requests` returns the methods that it has been sent. */
async function startProxy() {
  const port = await freePort();
  const home = project({
    conf: `Port ${port}\nListen 127.0.0.1\nAllow 127.0.0.1\nBasicAuth me proxysecret\nLogLevel Connect\n`,
  });
  const proxy = start('tinyproxy', ['-d', '-c', home.at('conf')]);
  await until(
    () => accepts(port),
    () => proxy.output,
  );
  return {
    url: `http://me:proxysecret@127.0.0.1:${port}`,
    requests: () => [...proxy.output.matchAll(/Request \(file descriptor \d+\): (\w+)/g)].map(([, method]) => method),
  };
}

/** Builds a fresh checkout in a gulp process with these variables, and returns what that printed. */
async function buildFresh(buildcache, env) {
  const { status, output } = await runGulp(withGulp(project(chain(3)), pipeTask({ destdir: 'out', buildcache })), [], {
    env,
  });
  expect(status, output).toBe(0);
  return output;
}

test.each([
  ['HTTP_PROXY', false, ['GET', 'PUT']],
  ['https_proxy', true, ['CONNECT']],
])('builds are pushed and restored through %s', async (variable, isSecure, methods) => {
  const { home, pusher, reader } = await startNginx({ isSecure });
  const proxy = await startProxy();
  const env = { [variable]: proxy.url, NODE_EXTRA_CA_CERTS: isSecure ? home.at('cert') : undefined };
  expect(await buildFresh(pusher, env)).not.toContain('build cache');
  expect(await buildFresh(reader, env)).toContain('restored 3');
  expect([...new Set(proxy.requests())].sort()).toEqual(methods);
});

test("NO_PROXY, and the other protocol's variable, leave the proxy out", async () => {
  const { pusher, reader } = await startNginx();
  const proxy = await startProxy();
  expect(await buildFresh(pusher, { HTTP_PROXY: proxy.url, NO_PROXY: 'example.com,127.0.0.1' })).not.toContain(
    'build cache',
  );
  expect(await buildFresh(reader, { HTTPS_PROXY: proxy.url })).toContain('restored 3');
  expect(proxy.requests()).toEqual([]);
});

test.each([
  [
    'is down',
    async () => `http://me:proxysecret@127.0.0.1:${await freePort()}`,
    /cannot be reached through the proxy at 127/,
  ],
  [
    'gets no password',
    async () => (await startProxy()).url.replace('me:proxysecret@', ''),
    /407.*password in HTTPS_PROXY/,
  ],
  ['speaks SOCKS', async () => 'socks5://me:proxysecret@127.0.0.1:1', /proxy is not an http: or https: URL/],
])('a proxy that %s costs a warning without its password', async (_what, urlOf, warning) => {
  const { reader } = await startNginx();
  const output = await buildFresh(reader, { HTTP_PROXY: await urlOf() });
  expect(output).toMatch(warning);
  expect(output).not.toContain('proxysecret');
});

test('a proxy that never answers is given up, and does not keep gulp alive', async () => {
  const { reader } = await startNginx({ isSecure: true });
  const silent = net.createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
  onTestFinished(() => silent.close());
  await once(silent, 'listening');
  expect(await buildFresh(reader, { HTTPS_PROXY: `http://127.0.0.1:${silent.address().port}` })).toContain('too slow');
}, 60_000);

test('a server on this machine is never asked for through a proxy on another', () => {
  vi.stubEnv('HTTP_PROXY', 'http://proxy.example.com:3128');
  const proxies = ['http://localhost:8080/', 'http://cache.example.com/'].map((url) => proxyFor(new URL(url))?.host);
  expect(proxies).toEqual([undefined, 'proxy.example.com:3128']);
});
