import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { unpack } from '../../lib/cache/entry.ts';
import { buildWith, cacheServer, chain, checkout, countsOf, folderCache } from '../support/cache.js';
import { pipeTask, runGulp, withGulp } from '../support/gulp.js';
import { jdk } from '../support/jdks.js';
import { buildLibrary, processor } from '../support/library.js';
import { project } from '../support/project.js';
import { logged, stream } from '../support/stream.js';

describe('the edit loop', () => {
  test('neither loads nor stores, unless "push" is on', async () => {
    const [p, server, cache] = [project(chain(30)), await cacheServer(), folderCache()];
    await buildWith(p, { ...cache.option, url: server.url });
    const [files, requests] = [cache.tree('.'), server.requests.length];
    expect(server.bodies.size).toBe(0);
    await buildWith(p.write(chain(19, 1)), { ...cache.option, url: server.url });
    expect([cache.tree('.'), server.requests.length]).toEqual([files, requests]);

    await buildWith(p.write(chain(1, 2)), { url: server.url, push: true });
    expect(countsOf(await buildWith(checkout(p), { url: server.url }))).toEqual({ compiled: 0, restored: 30 });
  });

  test("loads none of the cache's code, and nor does a build without the option", async () => {
    const report =
      'process.on("exit", () => console.log(Object.keys(require.cache).filter((f) => /build-cache/.test(f)).length));';
    const p = project(chain(30));
    const loadsCache = async (buildcache, files) => {
      withGulp(p.write(files), `${report}\n${pipeTask({ destdir: 'out', buildcache })}`);
      return !/^0$/m.test((await runGulp(p)).output);
    };
    const { option } = folderCache();
    expect(await loadsCache(undefined, {})).toBe(false);
    expect(await loadsCache(option, chain(1, 1))).toBe(false);
    expect(await loadsCache(option, chain(30, 2))).toBe(true);
  });
});

describe('nothing is stored', () => {
  async function expectUnstored(p, options, reason) {
    const cache = folderCache();
    const { log } = await buildWith(p, cache.option, options);
    expect([...log.info, ...log.warn].join('\n')).toMatch(reason);
    expect(cache.files()).toEqual([]);
  }
  const writing = (p, file, text) => `Files.writeString(Path.of(${JSON.stringify(p.at(file))}), "${text}");`;

  test('from a failed build', () =>
    expectUnstored(project({ 'src/A.java': 'class A { B b; }' }), { failonerror: false }, /Compiling everything/));

  test('when a source changes under the build', async () => {
    const p = project({ 'src/A.java': 'class A {}' });
    await expectUnstored(p, processor(p, writing(p, 'src/A.java', 'class A { int i; }')), /A\.java changed during/);
  });

  test('when the classpath changes under the build', async () => {
    const p = project({ 'src/A.java': 'class A {}', 'more/B.java': 'class B {}' });
    const options = { ...processor(p, writing(p, 'more/B.java', 'class B { int i; }')), classpath: 'more' };
    await expectUnstored(p, options, /B\.java changed during/);
  });

  test("when a processor writes the checkout's path", async () => {
    const p = project({ 'src/A.java': 'class A {}' });
    const body = 'resource("where", filer.getResource(StandardLocation.SOURCE_PATH, "", "A.java").toUri());';
    await expectUnstored(p, processor(p, body), /where holds a path of this checkout/);
  });

  test.each([
    ["someone else's file", {}],
    ['the leftovers of an unknown build', { 'out/A.class': '' }],
  ])('when a processor writes over %s, nor while it stays idle afterwards', async (_what, files) => {
    const p = project({
      'src/A.java': '@Deprecated class A {}',
      'src/B.java': 'class B {}',
      'out/list': 'old',
      ...files,
    });
    const options = processor(p, 'resource("list", "merged");', { supports: 'java.lang.Deprecated' });
    await expectUnstored(p, options, /wrote over a list that was not ours/);
    const server = await cacheServer();
    const { log } = await buildWith(
      p.write({ 'src/B.java': 'class B { int i; }' }),
      { url: server.url, push: true },
      options,
    );
    expect(log.info).toEqual([expect.stringMatching(/^Compiled 1 of 2/), expect.stringMatching(/wrote over a list/)]);
    expect(server.bodies.size).toBe(0);
  });

  test('from a build that fails "verify"', async () => {
    const [p, cache] = [project({ 'src/A.java': 'class A {}' }), folderCache()];
    const body = `File mark = new File(${JSON.stringify(p.at('mark'))}); resource("out", mark.createNewFile());`;
    await expect(buildWith(p, cache.option, { ...processor(p, body), verify: true })).rejects.toThrow(
      'has other bytes',
    );
    expect(cache.files()).toEqual([]);
  });

  test.each([
    [{ incremental: 'timestamps' }, /needs "incremental": "dependencies"/],
    [{ executable: jdk.javac, incremental: 'dependencies' }, /needs the JDK's own javac/],
    [{ compilerarg: '-J-Xbootclasspath/a:more', fork: true }, /-J argument loads code/],
  ])('with %o, and a warning says so', (options, reason) => expectUnstored(project(chain(1)), options, reason));
});

test('an entry holds no path of this machine', async () => {
  const [p, home, cache] = [
    project(chain(3)),
    project({ 'lib/a/a/A.java': 'package a; public class A {}' }),
    folderCache(),
  ];
  buildLibrary(home, 'a');
  p.write({ 'src/U.java': 'class U { a.A a; Found found; }', 'more/Found.java': 'class Found {}' });
  const options = {
    classpath: [home.at('dist/a.jar'), home.at('dist/a')],
    sourcepath: 'more',
    nativeheaderdir: 'headers',
  };
  await buildWith(p, cache.option, { ...processor(home, 'resource("made", 1);'), ...options });
  const texts = cache.files().map((file) => String(unpack(cache.read(file), 2 ** 20)));
  expect(texts.join()).toContain('a.jar#0');
  expect(texts.filter((text) => /javac-test-/.test(text))).toEqual([]);
});

describe('the folder', () => {
  const version = (value) => project({ 'src/A.java': `class A { int i = ${value}; }` });
  const isHit = async (value, option) => (await buildWith(version(value), option)).restored.length > 0;
  const sizeOf = (cache) => cache.files().reduce((sum, file) => sum + cache.read(file).length, 0);

  test("is in the user's cache by default", async () => {
    const [p, home] = [project(chain(2)), project()];
    await runGulp(withGulp(p, pipeTask({ destdir: 'out', buildcache: true })), [], {
      env: { XDG_CACHE_HOME: home.dir },
    });
    expect(home.list('gulp-ant-javac/builds')).toHaveLength(3);
  });

  test('stays under its size, drops what was used longest ago, and leaves other files alone', async () => {
    const cache = folderCache();
    for (const value of [100, 101, 102]) await buildWith(version(value), cache.option);
    const option = { ...cache.option, maxsize: sizeOf(cache) + 250 };
    const draft = `${'a'.repeat(64)}.entry.${'0'.repeat(36)}`;
    for (const file of ['notes.entry', draft]) cache.write({ [file]: '' }).date(file, '2001-01-01');

    expect([await isHit(100, option), await isHit(103, option)]).toEqual([true, false]);
    expect(sizeOf(cache)).toBeLessThanOrEqual(option.maxsize);
    expect([cache.has('notes.entry'), cache.has(draft)]).toEqual([true, false]);
    const hits = [];
    for (const value of [100, 102, 103, 101]) hits.push(await isHit(value, option));
    expect(hits).toEqual([true, true, true, false]);
  });

  test.each([
    ['is too small', (cache) => ({ ...cache.option, maxsize: 10 }), /Raise "maxsize"/],
    ['is a file', (cache) => ({ dir: cache.write({ file: '' }).at('file') }), /left out of this build: EEXIST/],
  ])('costs one warning when it %s', async (_what, optionFor, warning) => {
    const result = await buildWith(version(1), optionFor(folderCache()));
    expect(result).toMatchObject({ failed: false, log: { warn: [expect.stringMatching(warning)] } });
  });

  test('serves builds that run at once and crowd each other out', async () => {
    const cache = folderCache();
    const task = `exports.default = async () => {
      for (let n = 0; n < 20; n++) {
        require('fs').writeFileSync('src/A.java', 'class A { int i = ' + (100 + (n % 5)) + '; }');
        await javac.compile({ srcdir: 'src', destdir: 'out', buildcache: ${JSON.stringify({ ...cache.option, maxsize: 3500 })} });
        console.log('byte', require('fs').readFileSync('out/A.class').includes(Buffer.from([0x10, 100 + (n % 5)])));
      }
    };`;
    const runs = await Promise.all([1, 2, 3].map(() => runGulp(withGulp(version(0), task))));
    for (const { output } of runs) expect(output.match(/^byte true$/gm), output).toHaveLength(20);
    expect(runs.map(({ output }) => output).join()).toContain('restored 1');
    expect(runs.filter(({ output }) => output.includes('The build cache'))).toEqual([]);
    expect(fs.readdirSync(cache.dir).filter((name) => !name.endsWith('.entry'))).toEqual([]);
  });
});

test('a build that failed "verify" is not stored later either, when a large change replaces it', async () => {
  const cache = folderCache();
  const p = project({ ...chain(25), secret: 'old' });
  const options = processor(p, `resource("text", Files.readString(Path.of(${JSON.stringify(p.at('secret'))})));`, {
    supports: 'java.lang.Deprecated',
  });
  await p.write({ 'src/Marked.java': '@Deprecated class Marked {}' }).compile(options);
  const failing = buildWith(p.write({ secret: 'new', ...chain(1, 1) }), cache.option, { ...options, verify: true });
  await expect(failing).rejects.toThrow('text has other bytes');
  const left = checkout(p);
  await buildWith(p.write(chain(25, 2)), cache.option, options);
  await buildWith(left, cache.option, options);
  expect(String(left.read('out/text'))).toBe('new');
});

test("a JVM that cannot start is not called the cache's fault", async () => {
  const cache = folderCache();
  const p = project(chain(30));
  await buildWith(p, cache.option);
  const { error, log } = await logged(() =>
    stream(checkout(p, chain(2, 1)), 'src/**/*.java', {
      destdir: 'out',
      buildcache: cache.option,
      memoryMaximumSize: '1k',
    }),
  );
  expect([error.message, log.warn]).toEqual([expect.stringContaining('could not start'), []]);
});
