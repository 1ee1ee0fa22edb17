// watch() on plain sources, in this process.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { zipSync } from 'fflate';
import { watch } from 'gulp-ant-javac';
import { describe, expect, test } from 'vitest';
import { until } from '../support/gulp.js';
import { jdk } from '../support/jdks.js';
import { watching } from '../support/programs.js';
import { project } from '../support/project.js';

const OPTIONS = { srcdir: 'src', destdir: 'out' };
const source = (name, value = 1, pkg = 'p') => `package ${pkg}; public class ${name} { int f() { return ${value}; } }`;
const FILES = { 'src/p/A.java': source('A'), 'src/p/B.java': source('B') };

/** Longer than any wait before a build, and than two polls. */
const longEnough = () => sleep(700);

async function started(files = FILES, options = OPTIONS, listener = undefined) {
  const p = project(files);
  const w = watching(p, options, listener);
  await w.after();
  return { p, w };
}

const isCurrent = (p, folder) => {
  const clean = JSON.stringify(p.clean(undefined, { folder }));
  return until(() => {
    try {
      return JSON.stringify(p.tree()) === clean;
    } catch {
      return false;
    }
  });
};

async function libraryWith(value) {
  const library = project({ 'src/Lib.java': `public class Lib { public static final int V = ${value}; }` });
  await library.compile();
  return library.read('out/Lib.class');
}

test.each([
  ['into a folder', OPTIONS],
  ['into a folder below the sources', { srcdir: '.', destdir: 'out' }],
  ['into the source folder', { srcdir: 'src', destdir: 'src' }],
  ['into the project', { srcdir: 'src', destdir: '.' }],
  ['beside the sources', { srcdir: 'src', classpath: ['.', 'src'] }],
  ['by timestamps', { ...OPTIONS, incremental: 'timestamps' }],
  ['in full', { ...OPTIONS, incremental: false }],
])('building %s, each save gives one build, and nothing else gives any', async (_name, options) => {
  const { p, w } = await started(FILES, options);
  const result = await w.after(() => p.write({ 'src/p/A.java': source('A', 2) }));
  expect(p.names(result.compiled)).toContain('src/p/A.java');
  p.write({ 'src/p/notes.txt': '', 'src/p/.A.java.swp': '', 'out/other.js': '', 'node_modules/x/C.java': '' });
  await longEnough();
  expect(w.results.length).toBe(2);
  expect(w.log.error).toEqual([]);
});

test("it follows editors' ways to save", async () => {
  const { p, w } = await started();
  const file = p.at('src/p/A.java');
  const saves = [
    (text) => fs.renameSync(p.write({ 'src/p/A.java.tmp': text }).at('src/p/A.java.tmp'), file),
    (text) => (fs.renameSync(file, `${file}~`), fs.writeFileSync(file, text), fs.rmSync(`${file}~`)),
    (text) => (fs.rmSync(file), fs.writeFileSync(file, text)),
    (text) => (fs.writeFileSync(file, text), fs.utimesSync(file, new Date(0), new Date(0))),
  ];
  for (const [index, save] of [...saves, ...saves].entries()) {
    const { compiled, removed } = await w.after(
      () => save(source('A', index + 2)),
      ({ updated }) => updated,
    );
    expect([p.names(compiled), removed]).toEqual([['src/p/A.java'], []]);
  }
  expect(p.tree()).toEqual(p.clean());
});

test('it follows folders that come, move, go and are replaced, also above the root', async () => {
  const root = 'app/main/java';
  const { p, w } = await started({ [`${root}/p/A.java`]: source('A') }, { srcdir: root, destdir: 'out' });
  const move = (from, to) => fs.renameSync(p.at(from), p.at(to));
  for (const change of [
    () => p.write({ [`${root}/q/r/s/C.java`]: source('C', 1, 'q.r.s') }),
    () => p.write({ [`${root}/q/r/s/C.java`]: source('C', 2, 'q.r.s') }),
    () => move(`${root}/q`, 'away'),
    () => move('away', `${root}/q`),
    () => p.write({ [`${root}/q/r/s/C.java`]: source('C', 3, 'q.r.s') }),
    () => (p.remove(`${root}/q`), p.write({ [`${root}/q/r/s/D.java`]: source('D', 1, 'q.r.s') })),
    () => p.write({ [`${root}/q/r/s/D.java`]: source('D', 2, 'q.r.s') }),
    () => (p.write({ 'new/main/java/p/A.java': source('A', 5) }), move('app', 'old'), move('new', 'app')),
    () => p.write({ [`${root}/p/A.java`]: source('A', 6) }),
  ]) {
    change();
    await isCurrent(p, root);
  }
  await w.failsAfter(() => p.remove('app'), /"srcdir" names .*java, which is not a folder/);
  p.write({ [`${root}/p/B.java`]: source('B') });
  await isCurrent(p, root);
});

test.each(['out', 'out/p', 'out/p/A.class'])('it brings back %s when that is deleted, each time', async (name) => {
  const { p, w } = await started();
  for (const round of [1, 2]) {
    await w.after(() => p.remove(name));
    expect(p.tree(), `round ${round}`).toEqual(p.clean());
  }
});

test('a failed build is logged, does not reach the listener, and watching goes on', async () => {
  const p = project({ ...FILES, 'src/p/A.java': 'class {' });
  const w = watching(p, OPTIONS);
  await w.failsAfter(() => {}, /A.java:1: error/);
  await longEnough();
  expect([w.results, w.log.error.length]).toEqual([[], 1]);
  await w.after(() => p.write(FILES));
  await w.failsAfter(() => p.write({ 'src/p/B.java': 'class {' }), /B.java:1: error/);
  await w.after(() => p.write(FILES));
  expect(p.tree()).toEqual(p.clean());
});

test('a source folder that does not exist yet is awaited', async () => {
  const p = project();
  const w = watching(p, { srcdir: 'a/b/src', destdir: 'out' });
  await w.failsAfter(() => {}, /is not a folder/);
  await w.after(
    () => p.write({ 'a/b/src/p/A.java': source('A') }),
    ({ updated }) => updated,
  );
  expect(p.list()).toEqual(['p/A.class']);
});

describe('the listener', () => {
  test('is awaited, and all changes meanwhile lead to one more build', async () => {
    let release;
    const { p, w } = await started(FILES, OPTIONS, () => release ?? new Promise((resolve) => (release = resolve)));
    for (const value of [2, 3]) {
      p.write({ 'src/p/A.java': source('A', value), 'src/p/B.java': source('B', value) });
      await sleep(150);
    }
    expect(w.results.length).toBe(1);
    expect((await w.after(release)).compiled.length).toBe(2);
    await longEnough();
    expect([w.results.length, p.tree()]).toEqual([2, p.clean()]);
  });

  test('may fail', async () => {
    const { p, w } = await started(FILES, OPTIONS, () => Promise.reject(new Error('no luck')));
    await w.after(() => p.write({ 'src/p/A.java': source('A', 2) }));
    expect(w.log.error[0]).toMatch(/^The listener of watch\(\) failed: Error: no luck/);
  });

  test('may write an input again without starting a loop', async () => {
    const p = project(FILES);
    const w = watching(p, { ...OPTIONS, includesfile: 'list' }, () => p.write({ list: '**/*.java' }));
    await w.after(() => p.write({ list: '**/*.java' }));
    await until(() => w.results.length >= 3);
    await longEnough();
    expect(w.results.length).toBe(3);
  });

  test('may close the watcher', async () => {
    const p = project(FILES);
    const closed = new Promise((resolve) => {
      const watcher = watch({ basedir: p.dir, ...OPTIONS }, () => watcher.close().then(() => resolve('closed')));
    });
    expect(await closed).toBe('closed');
  });
});

test('close() waits for the listener, and nothing is built after it', async () => {
  let hasEnded = false;
  const { p, w } = await started(FILES, OPTIONS, () => sleep(200).then(() => (hasEnded = true)));
  await w.close();
  expect(hasEnded).toBe(true);
  const before = p.tree();
  p.write({ 'src/p/A.java': source('A', 2) });
  await longEnough();
  expect(p.tree()).toEqual(before);
});

test('a change during the first build is not lost, though nothing is watched yet', async () => {
  const p = project(FILES);
  let change = () => (p.write({ 'src/p/A.java': source('A', 2) }), p.remove('src/p/B.java'));
  const compiler = {
    async compile(job) {
      const outcome = await job.run(jdk.javac, [...job.javacArguments(), ...job.files]);
      change();
      change = () => {};
      return outcome;
    },
  };
  const w = watching(p, { ...OPTIONS, compiler, incremental: 'dependencies' });
  await w.after(undefined, ({ compiled }) => compiled.length === 1);
  expect([p.tree(), w.log.error]).toEqual([p.clean(), []]);
});

describe('besides sources, it watches', () => {
  const USER = { 'src/User.java': 'class User { int v = Lib.V; }' };
  const compiles = ({ compiled }) => compiled.length === 1;

  test.each(['lib/a.jar', '../repository/a.jar'])('the jar %s', async (jar) => {
    const jarWith = async (value) => ({ [jar]: zipSync({ 'Lib.class': await libraryWith(value) }) });
    const [first, second] = [await jarWith(1), await jarWith(2)];
    const { p, w } = await started({ ...USER, ...first }, { ...OPTIONS, classpath: jar });
    await w.after(() => p.write(second), compiles);
    await w.failsAfter(() => p.remove(jar), /cannot find symbol/);
    await w.after(() => p.write(first), compiles);
    expect(p.tree()).toEqual(p.clean(['-g:none', '-cp', p.at(jar)]));
  });

  test.each([
    ['lib/*', 'lib/new.jar'],
    ['lib/**/*.jar', 'lib/deep/new.jar'],
    ['classes', 'classes/Lib.class'],
    ['../sibling/classes', '../sibling/classes/Lib.class'],
  ])('what comes to match %s', async (classpath, file) => {
    const contents = async (value) =>
      file.endsWith('.jar') ? zipSync({ 'Lib.class': await libraryWith(value) }) : libraryWith(value);
    const [first, second] = [await contents(1), await contents(2)];
    const p = project(USER);
    const w = watching(p, { ...OPTIONS, classpath });
    await w.failsAfter(() => {}, /cannot find symbol/);
    await w.after(() => p.write({ [file]: first }), compiles);
    expect((await w.after(() => p.write({ [file]: second }), compiles)).changed).toEqual([p.at('out/User.class')]);
  });

  test('the files that options name', async () => {
    const options = { ...OPTIONS, excludesfile: 'left-out', compilerarg: '@flags' };
    const { p, w } = await started({ ...FILES, 'left-out': '**/B.java', flags: '' }, options);
    await w.after(() => p.write({ 'left-out': '' }), compiles);
    await w.after(() => p.write({ 'src/p/B.java': source('B', 2) }), compiles);
    await w.after(
      () => p.write({ flags: '--release 11' }),
      ({ compiled }) => compiled.length === 2,
    );
    expect(p.tree()).toEqual(p.clean(['-g:none', '--release', '11']));
  });

  test('for new modules', async () => {
    const options = { modulesourcepath: 'src/*/java', destdir: 'out' };
    const { p, w } = await started({ 'src/a/java/module-info.java': 'module a {}' }, options);
    await w.after(
      () => p.write({ 'src/b/java/module-info.java': 'module b {}' }),
      ({ updated }) => updated,
    );
    expect(p.list()).toEqual(['a/module-info.class', 'b/module-info.class']);
  });

  test('what lies behind a link, or outside the project', async () => {
    const p = project({ 'src/': '', '../linked/A.java': source('A'), '../outside/q/C.java': source('C', 1, 'q') });
    fs.symlinkSync(p.at('../linked'), p.at('src/p'), 'junction');
    const w = watching(p, { srcdir: ['src', '../outside'], destdir: 'out' });
    await w.after();
    await w.after(() => p.write({ '../linked/A.java': source('A', 2) }), compiles);
    await w.after(() => p.write({ '../outside/q/C.java': source('C', 2, 'q') }), compiles);
    await w.failsAfter(() => fs.renameSync(p.at('../outside'), p.at('../away')), /is not a folder/);
    await w.after(() => p.write({ '../outside/q/C.java': source('C', 3, 'q') }), compiles);
    const { changed } = await w.after(() => p.write({ '../outside/q/C.java': source('C', 4, 'q') }), compiles);
    expect(p.names(changed)).toEqual(['out/q/C.class']);
  });
});

test('a bad option or listener throws at once', () => {
  expect(() => watch({ destdir: 'out' })).toThrow('watch() needs the option "srcdir"');
  expect(() => watch({ srcdir: 'src', ready: 80 })).toThrow('Unknown option "ready"');
  expect(() => watch({ srcdir: 'src' }, 'update')).toThrow('must be a function, but it is "update"');
});
