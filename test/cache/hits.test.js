import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { buildWith, chain, checkout, countsOf, folderCache } from '../support/cache.js';
import { pipeTask, runGulp, withGulp } from '../support/gulp.js';
import { installedJdks, jdk, skipUnless } from '../support/jdks.js';
import { buildLibrary, processor } from '../support/library.js';
import { THREADED } from '../support/modes.js';
import { project } from '../support/project.js';
import { stream } from '../support/stream.js';

const EDIT = { 'src/p/C3.java': 'package p; public class C3 { C2 next; int f() { return 7; } class In {} }' };

/** A project whose build is in a new folder cache. */
async function stored(files = chain(30), options = () => ({})) {
  const [p, cache] = [project(files), folderCache()];
  const first = await buildWith(p, cache.option, options(p));
  expect(first.restored).toEqual([]);
  return { p, cache, build: (q, more) => buildWith(q, cache.option, { ...options(q), ...more }) };
}

describe('a hit', () => {
  test('is reported like a clean build, and the first edit after it compiles one file', async () => {
    const { p, build } = await stored();
    const [q, properties] = [checkout(p), {}];
    const hit = await build(q, { properties, updatedProperty: 'updated' });
    expect(hit).toMatchObject({ updated: true, compiled: [], removed: [], log: { warn: [] } });
    expect(q.names(hit.restored)).toEqual(Object.keys(chain(30)).sort());
    expect(q.names(hit.written)).toEqual(q.list().map((name) => `out/${name}`));
    expect(hit.log.info).toEqual([
      expect.stringMatching(/^Compiled 0 of 30 sources, restored 30 from the build cache/),
    ]);
    expect([q.tree(), properties]).toEqual([q.clean(), { updated: true }]);

    expect(await build(q)).toMatchObject({ updated: false, compiled: [], restored: [], written: [] });
    expect(countsOf(await build(q.write(EDIT)))).toEqual({ compiled: 1, restored: 0 });
    expect(q.tree()).toEqual(q.clean());
  });

  test.each([{ destdir: 'out' }, {}])('emits what a compile emits, with %o', async (options) => {
    const [p, { option: buildcache }] = [
      project({ ...chain(3), 'src/p/package-info.java': 'package p;' }),
      folderCache(),
    ];
    const contents = ({ files }) => files.map((file) => [file.relative, file.contents]);
    const compiled = await stream(p, 'src/**/*.java', { ...options, buildcache });
    const hit = await stream(checkout(p), 'src/**/*.java', { ...options, buildcache });
    expect(countsOf(hit)).toEqual({ compiled: 0, restored: 4 });
    expect(contents(hit)).toEqual(contents(compiled));
  });

  test('puts classes beside their sources when there is no destdir', async () => {
    const { p, build } = await stored(chain(3), () => ({ destdir: undefined }));
    const q = project(chain(3));
    expect(countsOf(await build(q))).toEqual({ compiled: 0, restored: 3 });
    expect(q.tree('src')).toEqual(p.tree('src'));
  });

  test('brings generated sources, resources and headers', async () => {
    const tool = project();
    const { compilerarg } = processor(
      tool,
      `try (Writer w = filer.createSourceFile("g.Made").openWriter()) { w.write("package g; public class Made {}"); }
      resource("META-INF/made", "text");`,
    );
    const { p, build } = await stored({ 'src/p/N.java': 'package p; class N { native void f(g.Made made); }' }, () => ({
      compilerarg,
      generatedsourcesdir: 'gen',
      nativeheaderdir: 'headers',
    }));
    const q = checkout(p);
    expect(countsOf(await build(q))).toEqual({ compiled: 0, restored: 1 });
    expect([q.list(), q.list('gen'), q.list('headers')]).toEqual([
      ['META-INF/made', 'g/Made.class', 'p/N.class'],
      ['g/Made.java'],
      ['p_N.h'],
    ]);
    for (const folder of ['out', 'gen', 'headers']) expect(q.tree(folder)).toEqual(p.tree(folder));
  });

  test('does not depend on where the project, its jars, its class folders or the home folder lie', async () => {
    const [cache, library] = [folderCache(), project()];
    library.write({
      'lib/a/a/A.java': 'package a; public class A {}',
      'lib/b/b/B.java': 'package b; public class B {}',
    });
    for (const name of ['a', 'b']) buildLibrary(library, name);
    const outputs = [];
    for (const name of ['first', 'the second']) {
      const [p, home] = [project({ 'src/U.java': 'class U { a.A a; b.B b; }' }, name), checkout(library)];
      withGulp(
        p,
        pipeTask({ destdir: 'out', classpath: [home.at('dist/a.jar'), home.at('dist/b')], buildcache: cache.option }),
      );
      const env = name === 'first' ? {} : { HOME: home.dir, XDG_CACHE_HOME: home.at('cache') };
      outputs.push((await runGulp(p, [], { env })).output);
      expect(p.list()).toEqual(['U.class']);
      // No JVM was started, or its worker would have been installed there.
      expect(home.list('cache')).toEqual([]);
    }
    expect(outputs[1]).toContain('Compiled 0 of 1 source, restored 1');
  });

  test.each([
    ['destdir alone', ['out']],
    ['destdir and the state', ['out', '.gulp-ant-javac']],
  ])('is found in a fresh checkout to which CI has restored %s', async (_what, folders) => {
    const { p, build } = await stored();
    const q = checkout(p);
    for (const folder of folders) fs.cpSync(p.at(folder), q.at(folder), { recursive: true });
    for (const file of q.list()) q.date(`out/${file}`, '2020-01-01');
    expect(countsOf(await build(q))).toEqual({ compiled: 0, restored: 30 });
    expect(countsOf(await build(q))).toEqual({ compiled: 0, restored: 0 });
    expect(q.tree()).toEqual(p.tree());
  });

  test('brings a branch back as it was left, and removes the classes of the other', async () => {
    const { p, build } = await stored();
    await build(p.write(EDIT));
    const left = p.tree();
    await build(p.write(chain(40, 1)));
    p.remove('src');
    const back = await build(p.write({ ...chain(30), ...EDIT }));
    expect(countsOf(back)).toEqual({ compiled: 0, restored: 30 });
    expect([back.removed.length, p.tree()]).toEqual([20, left]);
  });

  test('is found for a batch that is large only once it has grown', async () => {
    const users = Array.from({ length: 25 }, (_, n) => [`src/U${n}.java`, `class U${n} { int k = K.K; }`]);
    const constant = (value) => ({ 'src/K.java': `class K { static final int K = ${value}; }` });
    const { p, build } = await stored({ ...Object.fromEntries(users), ...constant(1) });
    expect(countsOf(await build(p.write(constant(2))))).toEqual({ compiled: 26, restored: 0 });
    expect(countsOf(await build(p.write(constant(1))))).toEqual({ compiled: 0, restored: 26 });
    expect(p.tree()).toEqual(p.clean());
  });

  test('brings classes whose names are not plain', async () => {
    const { p, build } = await stored({ 'src/A.java': 'class A { class Café {} }' });
    const q = checkout(p);
    expect([countsOf(await build(q)), q.tree()]).toEqual([{ compiled: 0, restored: 1 }, p.tree()]);
  });

  test('passes "verify"', async () => {
    const { p, build } = await stored();
    expect((await build(checkout(p), { verify: true })).log.info.at(-1)).toBe(
      'Verified 60 outputs against a clean build',
    );
  });
});

describe('a near miss', () => {
  test.each([{}, THREADED])('compiles the difference, with %o', async (mode) => {
    const { p, build } = await stored();
    const q = checkout(p, {
      'src/p/C3.java': 'package p; public class C3 { C2 next; int f() { return 0; } void added() {} class In {} }',
      'src/q/New.java': 'package q; class New { p.C9 known; }',
    });
    q.remove('src/p/C29.java');
    const result = await build(q, mode);
    expect(q.names(result.compiled)).toEqual(['src/p/C3.java', 'src/q/New.java']);
    expect([result.restored.length, q.tree()]).toEqual([28, q.clean()]);
    expect(countsOf(await build(checkout(q)))).toEqual({ compiled: 0, restored: 30 });
  });

  test('starts from the nearest build, not the newest', async () => {
    const { p, build } = await stored();
    await build(checkout(p, chain(20, 5)));
    expect(countsOf(await build(checkout(p, EDIT)))).toEqual({ compiled: 1, restored: 29 });
  });

  test('that does not compile fails as a clean build does, and writes nothing', async () => {
    const { p, build } = await stored();
    const q = checkout(p, { 'src/p/C3.java': 'package p; public class C3 { Missing missing; }' });
    const result = await build(q, { failonerror: false });
    expect(result).toMatchObject({
      failed: true,
      restored: [],
      diagnostics: [{ code: expect.stringMatching(/resolve/) }],
    });
    expect(q.list()).toEqual([]);
  });
});

describe('the key covers', () => {
  test.each([
    ['an option', { debug: true }],
    ['an argument', { compilerarg: '-parameters' }],
    ['the release', { release: 11 }],
  ])('%s', async (_what, options) => {
    const { p, build } = await stored(chain(3));
    expect(countsOf(await build(checkout(p), options))).toEqual({ compiled: 3, restored: 0 });
  });

  test('the JDK', async (context) => {
    const other = installedJdks.find(({ version }) => version !== jdk.version);
    skipUnless(context, other, 'it needs a second JDK');
    const { p, build } = await stored(chain(3), () => ({ release: 17 }));
    expect(countsOf(await build(checkout(p), { javaHome: other.home }))).toEqual({ compiled: 3, restored: 0 });
  });

  test('a left-over class in destdir', async () => {
    const old = project({ 'src/Old.java': 'class Old {}' });
    await old.compile();
    const { p, build } = await stored({
      ...chain(8),
      'src/U.java': 'class U { Old old; }',
      'out/Old.class': old.read('out/Old.class'),
    });
    await expect(build(checkout(p))).rejects.toThrow('cannot find symbol');
  });

  test('the text that an upstream plugin delivers', async () => {
    const [p, { option: buildcache }] = [project({ 'src/V.java': 'class V { String v = "@V@"; }' }), folderCache()];
    const build = async (version) => {
      const change = (file) => (file.contents = Buffer.from(String(file.contents).replace('@V@', version)));
      const result = await stream(checkout(p), 'src/*.java', { buildcache }, { change });
      expect(String(result.files[0].contents)).toContain(version);
      return result.restored.length;
    };
    expect([await build('one'), await build('two'), await build('one')]).toEqual([0, 0, 1]);
  });

  test('a file that a processor is told of, wherever the checkout lies', async () => {
    const body = 'resource("copy", Files.readString(Path.of(processingEnv.getOptions().get("file"))));';
    const { compilerarg } = processor(project(), body);
    const { p, build } = await stored({ ...chain(3), 'etc/told': 'one' }, (q) => ({
      compilerarg: [...compilerarg, `-Afile=${q.at('etc/told')}`],
    }));
    expect(countsOf(await build(checkout(p)))).toEqual({ compiled: 0, restored: 3 });
    const q = checkout(p, { 'etc/told': 'two' });
    await build(q);
    expect(String(q.read('out/copy'))).toBe('two');
  });
});
