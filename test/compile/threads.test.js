import { compile } from 'gulp-ant-javac';
import gulplog from 'gulplog';
import { describe, expect, onTestFinished, test } from 'vitest';
import { useOwnDaemons } from '../support/daemons.js';
import { meeting, processor } from '../support/library.js';
import { THREADED } from '../support/modes.js';
import { project } from '../support/project.js';
import { logged } from '../support/stream.js';

useOwnDaemons();

const classes = (body, count = 9) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, n) => [
      `src/C${n}.java`,
      `class C${n} ${n ? `extends C${n - 1}` : ''} { ${body(n)} }`,
    ]),
  );

/** Builds afresh. Adds to the result the number of threads, and whether one had to compile again. */
async function build(p, options) {
  const lines = [];
  const listener = (text) => lines.push(text);
  gulplog.on('debug', listener);
  onTestFinished(() => gulplog.off('debug', listener));
  for (const folder of ['out', '.gulp-ant-javac'].filter(p.has)) p.remove(folder);
  return {
    ...(await logged(() => p.compile({ failonerror: false, ...options }))),
    threads: Number(/^Compiling on (\d+) threads/m.exec(lines.join('\n'))?.[1] ?? 1),
    wasRepeated: lines.includes('Compiling again on one thread'),
  };
}

describe('a batch on several threads', () => {
  test.each([{}, { daemon: true }])('gives the bytes and the warnings of one, and all facts, with %j', async (mode) => {
    const p = project(
      classes((n) => `static final int K${n} = ${n}; java.util.List raw${n}; int f${n}() { return (int) K0; }`),
    );
    const options = { ...mode, compilerarg: ['-Xlint:all', '-source', '11'] };
    const one = await build(p, { ...options, jobs: 1 });
    const three = await build(p, { ...options, ...THREADED });
    expect([one.threads, three.threads, three.wasRepeated, one.diagnostics.length]).toEqual([1, 3, false, 19]);
    expect([three.diagnostics, three.compiled, three.written]).toEqual([one.diagnostics, one.compiled, one.written]);
    expect(p.tree()).toEqual(p.clean(['-g:none', '-source', '11']));

    p.write({ 'src/C8.java': 'class C8 {}' });
    expect(p.names((await logged(() => p.compile({ ...options, jobs: 1 }))).compiled)).toEqual(['src/C8.java']);
  });

  test("gives each of javac's closing notes once", async () => {
    const p = project(classes((n) => `void f${n}(java.util.List raw) { raw.add(new java.util.Date(1, 1, 1)); }`));
    const codes = async (options) => (await build(p, options)).diagnostics.map(({ code }) => code);
    expect(await codes(THREADED)).toEqual(await codes({ jobs: 1 }));
  });

  test.each([
    ['in methods', (n) => `int f${n}() { ${n % 2 ? 'return "";' : ''} }`, []],
    ['of syntax', (n) => (n % 4 ? '' : 'int'), []],
    ['from -Werror', (n) => `java.util.List raw${n};`, ['-Xlint:all', '-Werror']],
  ])('gives the errors %s of one', async (_name, body, compilerarg) => {
    const p = project(classes(body));
    const [one, three] = [await build(p, { compilerarg, jobs: 1 }), await build(p, { compilerarg, ...THREADED })];
    expect([three.threads, three.failed, p.list()]).toEqual([3, true, []]);
    expect(three.diagnostics).toEqual(one.diagnostics);
  });

  test.each([
    ['in a file of another name', 'class C0 {}\nclass Hidden {}', false],
    ['that the quick look misses', '\nclass C0 {}\n  class Hidden {}', true],
  ])('finds a class %s', async (_name, text, wasRepeated) => {
    const p = project({ ...classes((n) => `Hidden h${n};`), 'src/C0.java': text });
    expect(await build(p, THREADED)).toMatchObject({ threads: 3, wasRepeated, failed: false });
    expect(p.tree()).toEqual(p.clean());
  });

  test.each([
    ['class C8 {}\nclass C0 {}', 1],
    ['\nclass C8 {}\n  class C0 {}', 3],
  ])('notices that %j declares a class again', async (text, threads) => {
    const p = project({ ...classes(() => ''), 'src/C8.java': text });
    const [one, three] = [await build(p, { jobs: 1 }), await build(p, THREADED)];
    expect([three.threads, three.failed, three.diagnostics]).toEqual([threads, true, one.diagnostics]);
  });

  test('keeps the order of an inferred permits list', async () => {
    const p = project({
      ...classes((n) => `Shape.${'DCBA'[n % 4]} f${n};`),
      'src/C0.java': 'class C0 implements Marked {} interface Marked { Shape.C C = null; }',
      'src/Shape.java': `sealed interface Shape { ${[...'ABCD'].map((name) => `final class ${name} implements Shape {}`).join(' ')} }`,
    });
    expect(await build(p, THREADED)).toMatchObject({ threads: 3, wasRepeated: false });
    expect(p.tree()).toEqual(p.clean());
  });

  test('is not tried for a small batch, with a processor, or forked', async () => {
    const p = project(classes(() => ''));
    processor(p, 'resource("seen", round.getRootElements().size());');
    const onClasspath = { classpath: 'dist/tool.jar', compilerarg: ['-processor', 'tool.Tool'] };
    for (const options of [
      { jobs: 3 },
      { ...THREADED, fork: true },
      { ...THREADED, processorpath: 'dist/tool' },
      { ...THREADED, ...onClasspath },
    ])
      expect((await build(p, options)).threads).toBe(1);
    expect(String(p.read('out/seen'))).toBe('9');
  });
});

describe('independent tasks', () => {
  const both = (p, options, more = {}) =>
    Promise.allSettled(
      ['A', 'B'].map((name) =>
        p.compile({ includes: `${name}.java`, destdir: name, taskname: name, ...options, ...more[name] }),
      ),
    );
  const FILES = { 'src/A.java': 'class A {}', 'src/B.java': 'class B {}' };
  const met = (p) => ['A', 'B'].map((name) => String(p.read(`${name}/met`))).sort();

  test.each([{}, { daemon: true }, { fork: true }])(
    'compile at the same time, each with its own prints, with %j',
    async (mode) => {
      const p = project(FILES);
      const { log } = await logged(() => both(p, { ...mode, ...meeting(p, 2), jobs: 2 }));
      expect(met(p)).toEqual(['true', 'true']);
      expect(log.info.filter((line) => line.includes('printed')).sort()).toEqual([
        'A: printed for [A]',
        'B: printed for [B]',
      ]);
    },
  );

  test('take turns with one job', async () => {
    const p = project(FILES);
    await logged(() => both(p, { ...meeting(p, 2, 1), jobs: 1 }));
    expect(met(p)).toEqual(['false', 'true']);
  });

  test('do not fail when the other ends their JVM', async () => {
    const p = project(FILES);
    const waiting = JSON.stringify(p.at('waiting'));
    const options = processor(
      p,
      `File waiting = new File(${waiting});
      if (round.getRootElements().toString().contains("B")) { if (waiting.createNewFile()) Thread.sleep(60000); }
      else { while (!waiting.exists()) Thread.sleep(20); System.exit(3); }`,
    );
    const [a, b] = await both(p, { ...options, jobs: 2 });
    expect([a.reason.message, b.value.updated]).toEqual([expect.stringContaining('ended (3)'), true]);
  });

  test('an adapter may compile by itself, even with one job', async () => {
    const p = project(FILES);
    const compiler = { compile: async () => (await p.compile({ jobs: 1, destdir: 'inner' })).updated };
    await p.compile({ compiler, jobs: 1 });
    expect(p.list('inner')).toEqual(['A.class', 'B.class']);
  });
});

test.each([0, 1.5, 'many', true])('jobs: %j is refused', (jobs) =>
  expect(compile({ srcdir: '.', jobs })).rejects.toThrow('"jobs" must be a whole number from 1'),
);
