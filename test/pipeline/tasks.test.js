import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { processor } from '../support/library.js';
import { project } from '../support/project.js';
import { logged, stream } from '../support/stream.js';

const GLOB = 'src/**/*.java';
const OUT = { destdir: 'out' };
const constant = (value, more = '') => ({
  'src/a/A.java': `package a; public class A { public static final int K = ${value}; ${more} }`,
});
const FILES = {
  ...constant(1),
  'src/b/B.java': 'package b; class B { int k = a.A.K; }',
  'src/b/C.java': 'package b; class C {}',
};

describe('a source that is on disk but not in the stream', () => {
  test('keeps its classes, is compiled when affected, and goes when deleted', async () => {
    const p = project(FILES);
    await stream(p, GLOB, OUT);
    const result = await stream(p.write(constant(2)), 'src/a/A.java', OUT);
    expect(result.emitted).toEqual(['a/A.class', 'b/B.class']);
    expect(p.tree()).toEqual(p.clean());
    p.remove('src/b/C.java');
    expect(p.names((await stream(p, GLOB, OUT, { src: { since: Date.now() + 1000 } })).removed)).toEqual([
      'out/b/C.class',
    ]);
  });

  test('keeps what a plugin made of it', async () => {
    const p = project(FILES);
    const change = (file) =>
      (file.contents = Buffer.from(String(file.contents).replace('class C {}', 'class C { class In {} }')));
    await stream(p, GLOB, OUT, { change });
    expect((await stream(p, 'src/a/A.java', OUT)).compiled).toEqual([]);
    expect((await stream(p, GLOB, OUT, { change })).compiled).toEqual([]);
    expect(p.has('out/b/C$In.class')).toBe(true);
  });

  test('can be dropped, as the error says, by excludes or a clean', async () => {
    for (const drop of [() => ({ excludes: 'b/C.java' }), (p) => p.remove('out')]) {
      const p = project(FILES);
      await stream(p, GLOB, OUT);
      const without = (options) => stream(p, [GLOB, '!**/C.java'], { ...OUT, ...options });
      p.write({ 'src/b/C.java': 'broken' });
      expect((await without()).error.message).toContain('list it in "excludes", or empty "destdir"');
      expect((await without(drop(p))).failed).toBe(false);
      expect(p.list()).toEqual(['a/A.class', 'b/B.class']);
    }
  });
});

describe('two tasks', () => {
  test.each([{}, { release: 11 }])(
    'share a destdir without undoing each other (the second with %j)',
    async (second) => {
      const p = project({ ...constant(1), 'test/b/B.java': FILES['src/b/B.java'] });
      const both = async () => [
        (await p.compile()).compiled.length,
        (await p.compile({ srcdir: 'test', ...second })).compiled.length,
      ];
      expect([await both(), await both()]).toEqual([
        [1, 1],
        [0, 0],
      ]);
      const before = p.tree();
      p.write(constant(2));
      await both();
      expect(p.tree()['b/B.class']).not.toBe(before['b/B.class']);
      p.remove('src/a/A.java');
      await expect(both()).rejects.toThrow('package a does not exist');
    },
  );

  test('main then tests: a body edit compiles nothing downstream', async () => {
    const p = project({ ...constant(1, 'void f() {}'), 'test/b/B.java': FILES['src/b/B.java'] });
    const both = async () => [
      (await p.compile()).compiled.length,
      (await p.compile({ srcdir: 'test', destdir: 'tests', classpath: 'out' })).compiled.length,
    ];
    await both();
    p.write(constant(1, 'void f() { Runnable r = () -> {}; }'));
    expect(await both()).toEqual([1, 0]);
    p.write(constant(2));
    expect(await both()).toEqual([1, 1]);
  });

  test('without a destdir, keep apart', async () => {
    const p = project({ 'one/Main.java': 'class Main {} class One {}', 'two/Main.java': 'class Main {}' });
    const both = () => Promise.all([stream(p, 'one/*.java'), stream(p, 'two/*.java')]);
    await both();
    expect(await both()).toMatchObject([
      { compiled: [], emitted: ['Main.class', 'One.class'] },
      { compiled: [], emitted: ['Main.class'] },
    ]);
  });
});

test.each([{ includes: 'a/**' }, { excludes: 'b/**' }, { srcdir: 'src/a' }])(
  'narrowing the selection by %j removes the rest',
  async (options) => {
    const p = project(FILES);
    await p.compile();
    await p.compile(options);
    expect(fs.readdirSync(p.at('out'))).toEqual(['a']);
  },
);

test('the log says what was compiled and why; an equal dependent is not rewritten', async () => {
  const p = project({
    ...FILES,
    'src/b/C.java': 'package b; class C { void f(a.A a) { a.g(1); } }',
    ...constant(1, 'public void g(int n) {}'),
  });
  await p.compile();
  const { log, written } = await logged(() =>
    p.write(constant(1, 'public void g(int n) {} void g() {}')).compile({ listfiles: true }),
  );
  expect(log.info).toEqual([
    `${p.at('src/b/C.java')} (uses a.A, which changed)`,
    `${p.at('src/a/A.java')} (changed)`,
    expect.stringMatching(/^Compiled 2 of 3 sources in \d+ ms$/),
  ]);
  expect(p.names(written)).toEqual(['out/a/A.class']);
});

test('a touched source is compiled once, and its class dated anew', async () => {
  const p = project(FILES);
  await p.compile();
  await new Promise((resolve) => setTimeout(resolve, 20));
  p.write(constant(1));
  expect(p.names((await p.compile()).written)).toEqual(['out/a/A.class']);
  expect((await p.compile()).compiled).toEqual([]);
});

test('with -Werror, a warning fails every build until it is fixed', async () => {
  const p = project({ ...FILES, ...constant(1, 'java.util.List raw;') });
  const options = { compilerarg: ['-Xlint:all', '-Werror'] };
  await expect(p.compile(options)).rejects.toThrow('rawtypes');
  await expect(p.compile(options)).rejects.toThrow('rawtypes');
  expect((await p.write(constant(1)).compile(options)).diagnostics).toEqual([]);
});

test('a long chain of constants ends in a full build', async () => {
  const link = (n, value) => [`src/K${n}.java`, `class K${n} { static final int K = ${value}; }`];
  const p = project(Object.fromEntries([...Array(10).keys()].map((n) => link(n, n ? `K${n - 1}.K + 1` : 0))));
  await p.compile();
  const { log } = await logged(() => p.write(Object.fromEntries([link(0, 5)])).compile());
  expect(log.info[0]).toMatch(/still spreading/);
  expect(p.tree()).toEqual(p.clean());
});

test('a rename that changes only letter case leaves one class', async () => {
  const p = project({ 'src/Foo.java': 'class Foo {}' });
  await p.compile();
  fs.renameSync(p.at('src/Foo.java'), p.at('src/FOO.java'));
  await p.write({ 'src/FOO.java': 'class FOO {}' }).compile();
  expect(p.list()).toEqual(['FOO.class']);
});

test.each(['dependencies', 'timestamps'])(
  'without destdir, compile() puts classes beside the sources (%s)',
  async (incremental) => {
    const p = project({
      'src/a/A.java': `\uFEFF${constant(1)['src/a/A.java']}`,
      'src/odd/B.java': FILES['src/b/B.java'],
    });
    const options = { incremental, destdir: undefined, classpath: 'src' };
    await p.compile(options);
    expect(p.list('src')).toEqual(['a/A.class', 'a/A.java', 'odd/B.class', 'odd/B.java']);
    expect((await p.compile(options)).compiled).toEqual([]);
    p.remove('src/a/A.java');
    if (incremental === 'dependencies') await expect(p.compile(options)).rejects.toThrow('package a does not exist');
  },
);

test('doclint sees what a comment refers to', async () => {
  const p = project({ ...constant(1), 'src/b/B.java': 'package b; /** See {@link a.A#K}. */ class B {}' });
  const options = { compilerarg: ['-Xdoclint:reference'] };
  await p.compile(options);
  await expect(p.write({ 'src/a/A.java': 'package a; public class A {}' }).compile(options)).rejects.toThrow(
    'reference not found',
  );
});

describe('with a processor', () => {
  const GENERATE =
    'if (processingEnv.getElementUtils().getTypeElement("b.C") != null) try (Writer w = filer.createSourceFile("g.G").openWriter()) { w.write("package g; class G {}"); } resource("r.txt", 1);';

  test.each([
    [[], 'out/g/G.java'],
    [['-s', 'src/generated'], 'src/generated/g/G.java'],
  ])('generated sources that the glob reaches are not fed back, and go when stale (%j)', async (args, generated) => {
    const p = project(FILES);
    const options = { ...OUT, compilerarg: [...processor(p, GENERATE).compilerarg, ...args] };
    const run = () => stream(p, '{src,out}/**/*.java', options);
    expect((await run()).emitted).toEqual(['a/A.class', 'b/B.class', 'b/C.class', 'g/G.class', 'r.txt']);
    p.write({ 'out/bundle.js': 'from another task' });
    expect([p.has(generated), (await run()).compiled]).toEqual([true, []]);
    p.remove('src/b/C.java');
    expect(p.names((await run()).removed).sort()).toEqual(['out/b/C.class', 'out/g/G.class', generated].sort());
  });

  test('on the processor module path', async () => {
    const p = project(FILES);
    const { compilerarg } = processor(p, GENERATE);
    const options = { compilerarg: ['--processor-module-path', compilerarg[1]] };
    await p.compile(options);
    expect([p.has('out/g/G.class'), (await p.compile(options)).compiled]).toEqual([true, []]);
  });

  test('a source that is changed during the build, and changed back unnoticeably, is compiled again', async () => {
    const p = project(FILES);
    const file = JSON.stringify(p.at('src/a/A.java'));
    const options = processor(
      p,
      `if (new File(${JSON.stringify(p.at('once'))}).delete()) Files.writeString(Path.of(${file}), "// changed");`,
    );
    await p.write({ once: '' }).compile(options);
    p.write(constant(1)).date('src/a/A.java', '2001-01-01');
    expect((await p.compile(options)).updated).toBe(true);
    expect((await p.compile(options)).updated).toBe(false);
  });
});

test('a root above the project is not searched, yet what javac finds there is followed', async () => {
  const p = project({ 'Main.java': 'package app; class Main { int k = other.O.K; }' }, 'app');
  const run = async (files) => (await stream(p.write(files), '*.java', OUT)).compiled.length;
  const sibling = (value) => ({
    '../other/O.java': `package other; public class O { public static final int K = ${value}; }`,
  });
  expect([await run(sibling(1)), await run({ '../far/Away.java': '' }), await run(sibling(2))]).toEqual([1, 0, 1]);
  expect(p.list('.gulp-ant-javac').filter((file) => p.read(`.gulp-ant-javac/${file}`).includes('Away'))).toEqual([]);
});
