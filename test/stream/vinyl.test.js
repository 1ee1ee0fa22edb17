import { pipeline } from 'node:stream/promises';
import gulp from 'gulp';
import changed from 'gulp-changed';
import newer from 'gulp-newer';
import javac from 'gulp-ant-javac';
import PluginError from 'plugin-error';
import Vinyl from 'vinyl';
import { describe, expect, test } from 'vitest';
import { digest, project } from '../support/project.js';
import { stream } from '../support/stream.js';

const GLOB = 'src/**/*.java';
const FILES = {
  'src/p/q/B.java': 'package p.q; class B { int k = p.A.K; }',
  'src/p/A.java': 'package p; public class A { public static final int K = 1; class In {} } class Extra {}',
};
const CLASSES = ['p/A$In.class', 'p/A.class', 'p/Extra.class', 'p/q/B.class'];
const emittedTree = ({ files, emitted }) =>
  Object.fromEntries(files.map((file, index) => [emitted[index], digest(file.contents)]));
const replacing = (from, to) => ({
  change: (file) => (file.contents = Buffer.from(String(file.contents).replace(from, to))),
});
const inMemory = (p, name, text) =>
  new Vinyl({ base: p.at('src'), path: p.at('src', name), contents: Buffer.from(text) });

test.each([{}, { buffer: false }, { read: false }, { encoding: false }])(
  'files read with %j give the bytes of plain javac',
  async (src) => {
    const p = project(FILES);
    const result = await stream(p, GLOB, {}, { src });
    expect(result.emitted).toEqual(CLASSES);
    expect(emittedTree(result)).toEqual(p.clean());
    expect(result.files.map(({ stat }) => stat.size)).toEqual(result.files.map(({ contents }) => contents.length));
    expect(p.list('src')).toEqual(['p/A.java', 'p/q/B.java']);
  },
);

describe.each(['dependencies', 'timestamps'])('with %s', (incremental) => {
  test.each([
    [{}, CLASSES],
    [{ destdir: 'out' }, ['p/q/B.class']],
    [{ destdir: 'out', emit: 'all' }, CLASSES],
    [{ emit: 'compiled' }, ['p/q/B.class']],
  ])('after an edit, %j emits %j', async (options, expected) => {
    const p = project(FILES);
    await stream(p, GLOB, { incremental, ...options });
    p.write({ 'src/p/q/B.java': 'package p.q; class B {}' });
    expect(await stream(p, GLOB, { incremental, ...options })).toMatchObject({
      emitted: expected,
      updated: true,
      compiled: [p.at('src/p/q/B.java')],
    });
  });

  test('a deleted source is no longer emitted', async () => {
    const p = project(FILES);
    await stream(p, GLOB, { incremental });
    p.remove('src/p/q/B.java');
    expect((await stream(p, GLOB, { incremental })).emitted).toEqual(CLASSES.slice(0, 3));
  });

  test.each([['src/p/**/*.java'], ['**/*.java'], [['src/p/A.java', 'src/p/q/B.java', 'src/p/*.java']]])(
    'the glob %j misplaces nothing',
    async (glob) => {
      const p = project(FILES);
      expect((await stream(p, glob, { incremental, destdir: 'out' })).emitted).toEqual(CLASSES);
      expect(await stream(p, glob, { incremental, destdir: 'out' })).toMatchObject({
        updated: false,
        compiled: [],
        emitted: [],
      });
    },
  );

  test('what a plugin changed is what is compiled, and messages name the original', async () => {
    const p = project(FILES);
    const options = { incremental, destdir: 'out' };
    await stream(p, GLOB, options);
    await stream(p, GLOB, options, replacing('K = 1', 'K = 2'));
    const changed = project({ ...FILES, 'src/p/A.java': FILES['src/p/A.java'].replace('K = 1', 'K = 2') });
    expect(p.tree()['p/A.class']).toBe(changed.clean()['p/A.class']);

    const { error, diagnostics } = await stream(p, GLOB, options, replacing('K = 1', 'K = oops'));
    expect(error).toBeInstanceOf(PluginError);
    expect(error.message).toContain(`${p.at('src/p/A.java')}:1: error: cannot find symbol`);
    expect(error.diagnostics).toEqual(diagnostics);
    expect(diagnostics).toMatchObject([{ file: p.at('src/p/A.java'), line: 1 }]);
  });
});

test('incremental: false compiles everything, every time', async () => {
  const p = project(FILES);
  await stream(p, GLOB, { incremental: false });
  expect(await stream(p, GLOB, { incremental: false })).toMatchObject({ emitted: CLASSES, compiled: { length: 2 } });
});

test.each([{}, { fork: true }])('a source made in memory is tracked like any other (%j)', async (mode) => {
  const p = project({ 'src/p/B.java': 'package p; class B { int k = Version.K; }' });
  const run = async (version, body = '') => {
    const made =
      version && inMemory(p, 'p/Version.java', `package p; class Version { static final int K = ${version}; }`);
    const result = await stream(
      p,
      [inMemory(p, 'p/B.java', `${p.read('src/p/B.java')}${body}`), ...(made ? [made] : [])],
      { ...mode, destdir: 'out' },
    );
    return result.failed ? 'failed' : result.compiled.length;
  };
  expect([await run(1), await run(1), await run(2), await run(2, '// x'), await run(0)]).toEqual([
    2,
    0,
    2,
    1,
    'failed',
  ]);
});

test('a renamed template is compiled under its new name', async () => {
  const p = project({ 'src/p/A.java.in': 'package p; class A {}' });
  expect((await stream(p, 'src/**/*.in', {}, { change: (file) => (file.extname = '') })).emitted).toEqual([
    'p/A.class',
  ]);
});

test('resources pass through, however many; folders and excluded sources do not', async () => {
  const resources = Object.fromEntries([...Array(40).keys()].map((n) => [`src/r/${n}.txt`, `${n}`]));
  const p = project({ ...FILES, ...resources, 'src/p/.#Lock.java': 'junk' });
  const { emitted, files } = await stream(p, 'src/**', { excludes: 'p/q/' }, { src: { dot: true } });
  expect(emitted.slice(40)).toEqual(CLASSES.slice(0, 3));
  expect(Object.fromEntries(files.slice(0, 40).map((file, n) => [`src/${emitted[n]}`, String(file.contents)]))).toEqual(
    resources,
  );
});

test('a stream that nobody reads still builds', async () => {
  const p = project(FILES);
  await pipeline(gulp.src('src/**', { cwd: p.dir }), javac({ basedir: p.dir, destdir: 'out' }));
  expect(p.list()).toEqual(CLASSES);
});

test.each([
  ['gulp-changed', changed],
  ['gulp-newer', newer],
])('%s lets through the classes that are new, and only those', async (_name, filter) => {
  const p = project(FILES);
  const run = async () => {
    const passed = [];
    const source = gulp.src(GLOB, { cwd: p.dir });
    const dest = gulp.dest(p.at('out')).on('data', (file) => passed.push(file.basename));
    await pipeline(source, javac({ basedir: p.dir }), filter(p.at('out')), dest);
    expect(p.tree()).toEqual(p.clean());
    return passed;
  };
  expect([(await run()).length, await run()]).toEqual([4, []]);
  p.write({ 'src/p/q/B.java': 'package p.q; class B {}' });
  expect(await run()).toEqual(['B.class']);
});

test('an empty stream is a success', async () => {
  expect(await stream(project({ 'src/': '' }), GLOB)).toMatchObject({ failed: false, updated: false, emitted: [] });
});

test('result resolves when the input is bad, fails, or is cut off', async () => {
  const p = project();
  expect(await stream(p, [{ path: 'A.java' }])).toMatchObject({
    failed: true,
    error: { message: expect.stringContaining('takes Vinyl files') },
  });
  const fromMissing = gulp
    .src('Gone.java', { cwd: p.dir })
    .on('error', () => {})
    .pipe(javac().on('error', () => {}));
  expect((await fromMissing.result).failed).toBe(true);
  expect((await javac().destroy().result).failed).toBe(true);
});
