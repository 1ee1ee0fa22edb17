import { once } from 'node:events';
import { inspect } from 'node:util';
import gulp from 'gulp';
import javac from 'gulp-ant-javac';
import { describe, expect, test } from 'vitest';
import { unpack } from '../../lib/cache/entry.ts';
import { buildWith, cacheServer, chain, checkout, countsOf, folderCache } from '../support/cache.js';
import { pipeTask, runGulp, until, withGulp } from '../support/gulp.js';
import { project } from '../support/project.js';
import { freePort } from '../support/servers.js';

const HIT = { compiled: 0, restored: 3 };

/** A server that holds a build, and a fresh checkout of that. */
async function pushed() {
  const [p, server] = [project(chain(3)), await cacheServer()];
  await buildWith(p, { url: server.url, push: true });
  server.requests.length = 0;
  return { p: checkout(p), server };
}

async function expectOneWarning(p, option, warning) {
  const result = await buildWith(p, { push: true, ...option });
  expect(result.log.warn).toEqual([expect.stringMatching(warning)]);
  expect([countsOf(result), p.tree()]).toEqual([{ compiled: 3, restored: 0 }, p.clean()]);
}

const answering = (status, headers) => (_request, response) => response.writeHead(status, headers).end();

describe('one warning, and a usual build', () => {
  test('when the server is down', async () =>
    expectOneWarning(
      project(chain(3)),
      { url: `http://127.0.0.1:${await freePort()}/` },
      /cannot be reached \(ECONNREFUSED/,
    ));

  test.each([
    ['answers 401', answering(401), /answered 401 \(Unauthorized\)\. Check the credentials/, 1],
    ['answers 500', answering(500), /answered 500/, 1],
    ['never answers', () => true, /too slow/, 1],
    ['hangs up', (request) => request.destroy(), /transfer broke off/, 4],
    ['redirects in a circle', answering(302, { location: '/cache/again' }), /more than 5 times/, 6],
    ['redirects to another protocol', answering(302, { location: 'file:///entry' }), /not https/, 1],
    ['announces more than the limit', answering(200, { 'content-length': 2 ** 30 }), /larger than 200 MiB packed/, 1],
    [
      'cuts each transfer',
      (_request, response, body) =>
        response
          .writeHead(200, { 'content-length': body.length })
          .write(body.subarray(0, 9), () => response.destroy()) || true,
      /transfer broke off/,
      4,
    ],
    [
      'trickles',
      (_request, response) => {
        const timer = setInterval(() => response.write('x'), 100);
        return response.on('close', () => clearInterval(timer));
      },
      /too slow/,
      1,
    ],
    [
      'sends without end',
      (_request, response) => {
        const more = () => response.write(Buffer.alloc(2 ** 22));
        return more() || response.on('drain', more);
      },
      /larger than 200 MiB packed/,
      1,
    ],
  ])('when it %s', async (_what, fault, warning, requests) => {
    const { p, server } = await pushed();
    server.fault = fault;
    await expectOneWarning(p, { url: server.url }, warning);
    expect(server.requests).toHaveLength(requests);
  });

  test.each([
    [413, /413 to \d+ bytes\. Raise the server's limit/],
    [405, /allow PUT/],
    [302, /answered 302/],
    [undefined, /too slow/],
  ])('when its answer to a PUT is %s', async (status, warning) => {
    const fault = answering(status, { location: '/elsewhere' });
    const server = await cacheServer(
      (request, response) => request.method === 'PUT' && (!status || fault(request, response)),
    );
    await expectOneWarning(project(chain(3)), { url: server.url }, warning);
    expect(server.requests.filter(({ method }) => method === 'PUT')).toHaveLength(1);
  });

  test('when all that it holds is damaged, which a push repairs', async () => {
    const { p, server } = await pushed();
    for (const body of server.bodies.values()) body[body.length - 5] ^= 1;
    await expectOneWarning(p, { url: server.url }, /damaged entry, [\da-f]{64}: its checksum is wrong/);
    expect(await buildWith(checkout(p), { url: server.url })).toMatchObject({ compiled: [], log: { warn: [] } });
  });
});

test('a transfer that breaks once is repeated', async () => {
  const { p, server } = await pushed();
  server.fault = (request) => server.requests.length === 1 && request.destroy();
  expect(await buildWith(p, { url: server.url })).toMatchObject({ compiled: [], log: { warn: [] } });
});

test('a server that never answers does not keep gulp from ending', async () => {
  const server = await cacheServer(() => true);
  const p = withGulp(project(chain(1)), pipeTask({ destdir: 'out', buildcache: { url: server.url } }));
  expect(await runGulp(p)).toMatchObject({ status: 0, output: expect.stringContaining('too slow') });
});

test('a hit takes two requests and writes nothing to the server, but fills the folder', async () => {
  const [{ p, server }, cache] = [await pushed(), folderCache()];
  const option = { ...cache.option, url: server.url.slice(0, -1), push: true };
  expect(countsOf(await buildWith(p, option))).toEqual(HIT);
  expect(server.requests).toMatchObject(
    Array(2).fill({ method: 'GET', url: expect.stringMatching(/^\/cache\/[\da-f]{64}$/) }),
  );
  expect(countsOf(await buildWith(checkout(p), { ...option, push: false }))).toEqual(HIT);
  expect(server.requests).toHaveLength(2);
});

describe('credentials', () => {
  const withLogin = (url) => `${url.replace('//', '//me:SECRET%40é@')}?key=SECRET`;
  const headers = { 'X-Token': 'SECRET\n', Unset: undefined };

  test('are sent, and are in no log, result, state or entry', async () => {
    const [p, server] = [project(chain(3)), await cacheServer()];
    const option = { url: withLogin(server.url), headers, push: true };
    const results = [await buildWith(p, option)];
    const authorization = `Basic ${Buffer.from('me:SECRET@é').toString('base64')}`;
    for (const request of server.requests)
      expect(request).toMatchObject({
        url: expect.stringMatching(/\?key=SECRET$/),
        headers: { authorization, 'x-token': 'SECRET' },
      });
    server.fault = (request, response) => response.writeHead(403, request.headers['x-token']).end(request.url);
    const failing = withGulp(checkout(p, { 'src/Bad.java': 'class Bad { No no; }' }), pipeTask({ buildcache: option }));
    results.push(await runGulp(failing, ['-LLLL']), await buildWith(failing, option).catch((error) => error));
    expect(results[1].output).toContain('answered 403');

    const written = [
      inspect(results, { depth: null, showHidden: true }),
      ...p.list('.').map(p.read),
      ...[...server.bodies.values()].map((body) => unpack(body, 2 ** 20)),
    ];
    expect(written.filter((text) => text.includes('SECRET') || text.includes(authorization.slice(6)))).toEqual([]);
  });

  test('follow a redirect within the origin, and not to another or back from there', async () => {
    const [home, other] = [await cacheServer(), await cacheServer()];
    const redirect = (response, location) => response.writeHead(307, { location }).end();
    const keyIn = (url) => /[\da-f]{64}/.exec(url)[0];
    home.fault = ({ url }, response) =>
      (url.startsWith('/cache/') && redirect(response, `/moved/${keyIn(url)}`)) ||
      (url.startsWith('/moved/') && redirect(response, other.url + keyIn(url)));
    other.fault = ({ url }, response) => redirect(response, new URL(`/back/${keyIn(url)}`, home.url));
    const option = { url: withLogin(home.url), headers, push: true };
    await buildWith(project(chain(3)), option);
    expect(countsOf(await buildWith(project(chain(3)), option))).toEqual(HIT);

    const hasCredentials = (request) => /SECRET|Basic/.test(JSON.stringify(request));
    expect(other.requests.filter(hasCredentials)).toEqual([]);
    for (const request of home.requests) expect(hasCredentials(request)).toBe(!request.url.startsWith('/back/'));
  });
});

test('an upload holds up neither the emitted files nor the next build, but ends before its own task', async () => {
  const heldUploads = [];
  const server = await cacheServer((request, response) => request.method === 'PUT' && heldUploads.push(response));
  const p = project(chain(3));
  const events = [];
  const plugin = javac({ basedir: p.dir, destdir: 'out', buildcache: { url: server.url, push: true } });
  gulp
    .src('src/**/*.java', { cwd: p.dir })
    .pipe(plugin)
    .on('data', () => events.push('file'));
  const ended = once(plugin, 'end').then(() => events.push('end'));
  await until(() => heldUploads.length > 0 && events.length === 6);
  expect((await p.compile()).failed).toBe(false);
  expect([events.includes('end'), heldUploads[0].destroyed]).toEqual([false, false]);

  server.fault = () => undefined;
  heldUploads[0].writeHead(201).end();
  await ended;
  // The two lists of recent builds follow the entry, and only if that was taken.
  expect(server.bodies.size).toBe(2);
});

test.each([
  [{}, 'application/octet-stream'],
  [{ 'Content-Type': 'application/x-chosen' }, 'application/x-chosen'],
])('with the headers %j, an upload has the type %s', async (headers, type) => {
  const server = await cacheServer();
  await buildWith(project(chain(1)), { url: server.url, push: true, headers });
  const uploads = server.requests.filter(({ method }) => method === 'PUT');
  expect(uploads.map((request) => request.headers['content-type'])).toEqual([type, type, type]);
});
