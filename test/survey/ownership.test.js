import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { pipeTask, runGulp, withGulp } from '../support/gulp.js';
import { javac, project } from '../support/project.js';
import { logged, stream } from '../support/stream.js';

const FILES = {
  'src/app/Main.java': 'package app; public class Main { class In {} }',
  'src/tool/Check.java': 'package tool; public class Check {}',
};
const ALL = ['app/Main$In.class', 'app/Main.class', 'tool/Check.class'];
const TOOL = { includes: 'tool/**' };
const WAYS = {
  'compile()': (p, options) => logged(() => p.compile(options)),
  'a stream': (p, options) => logged(() => stream(p, 'src/**/*.java', { destdir: 'out', ...options })),
};

describe.each(Object.entries(WAYS))('with %s', (_way, run) => {
  test.each([
    ['names', { taskname: 'all' }, { taskname: 'tool', ...TOOL }],
    ['a name on one side', {}, { taskname: 'tool', ...TOOL }],
    ['options and selections', { classpath: 'lib' }, TOOL],
  ])("tasks that differ in %s keep out of each other's way", async (_name, all, tool) => {
    const p = project(FILES);
    await run(p, all);
    expect((await run(p, tool)).log.warn).toEqual([]);
    expect(p.list()).toEqual(ALL);
    expect([(await run(p, all)).compiled, (await run(p, tool)).compiled]).toEqual([[], []]);
    // Either one removes what a deleted source left, whoever wrote it.
    p.remove('src/app/Main.java');
    await run(p, tool);
    expect(p.list()).toEqual(['tool/Check.class']);
  });

  test.each([{}, { taskname: 'one' }])('narrowing one task (%j) drops classes, with a warning', async (name) => {
    const p = project(FILES);
    await run(p, name);
    const { log } = await run(p, { ...name, ...TOOL });
    expect(log.warn).toEqual([expect.stringMatching(/Removed 2 classes .*app\/Main.class.*"taskname"/)]);
    expect(p.list()).toEqual(['tool/Check.class']);
  });

  test.each([{}, { debug: true }])(
    'a source that one task gives up stays while another (%j) lists it',
    async (more) => {
      const p = project(FILES);
      await run(p, { taskname: 'all', ...more });
      await run(p, { taskname: 'tool' });
      await run(p, { taskname: 'tool', ...TOOL });
      expect(p.list()).toEqual(ALL);
      await run(p, { taskname: 'all', ...more, ...TOOL });
      expect(p.list()).toEqual(['tool/Check.class']);
    },
  );

  test("a named task neither compiles nor minds another's broken source", async () => {
    const p = project(FILES);
    await run(p, { taskname: 'all' });
    p.write({ 'src/app/Main.java': 'broken' });
    expect(p.names((await run(p, { taskname: 'tool', ...TOOL })).compiled)).toEqual(['src/tool/Check.java']);
    expect(p.list()).toEqual(ALL);
  });

  test('a class that an edit does away with goes, though another task wrote it', async () => {
    const p = project(FILES);
    await run(p, { taskname: 'one', debug: true });
    await run(p.write({ 'src/app/Main.java': 'package app; public class Main {}' }), { taskname: 'two' });
    expect(p.tree()).toEqual(p.clean());
  });

  test('a second pass for an older release leaves module-info.class', async () => {
    const p = project({ ...FILES, 'src/module-info.java': 'module m {}' });
    for (let build = 0; build < 2; build++) {
      await run(p, { release: 9 });
      await run(p, { release: 8, excludes: 'module-info.java' });
      expect(['module-info', 'app/Main'].map((name) => p.read(`out/${name}.class`).readUInt16BE(6))).toEqual([53, 52]);
    }
  });
});

test("a task that compiled another's source by itself does not remove that class later", async () => {
  const p = project({ ...FILES, 'src/tool/Check.java': 'package tool; public class Check { app.Main main; }' });
  const tool = { taskname: 'tool', debug: true, compilerarg: '-Xprefer:source', ...TOOL };
  await p.compile({ taskname: 'all' });
  expect(p.names((await p.compile(tool)).written)).toContain('out/app/Main.class');
  await p.write(FILES).compile(tool);
  expect(p.list()).toEqual(ALL);
});

test('tasks with two basedirs can share a destdir and a cachedir', async () => {
  const p = project({ 'one/src/A.java': 'class A {}', 'two/src/B.java': 'class B {}' });
  const run = (name) => p.compile({ basedir: p.at(name), destdir: p.at('out'), cachedir: p.at('cache') });
  for (const name of ['one', 'two', 'one']) await run(name);
  expect(p.list()).toEqual(['A.class', 'B.class']);
});

describe('the class of a deleted source that something else has rewritten', () => {
  const SHOP = { 'src/Cart.java': 'class Cart { Coupon coupon; }', 'src/Coupon.java': 'class Coupon {}' };

  /** Builds, has javac -g write the class again with this SourceFile, and deletes the source. */
  async function rewritten(sourceFile, options) {
    const p = project(SHOP);
    await p.compile();
    javac([sourceFile ? '-g' : '-g:lines', '-d', p.at('out'), p.at('src/Coupon.java')]);
    const bytes = p.read('out/Coupon.class').toString('latin1');
    const renamed = bytes.replace('\x0bCoupon.java', String.fromCharCode(sourceFile?.length) + sourceFile);
    p.write({ 'out/Coupon.class': Buffer.from(renamed, 'latin1') }).remove('src/Coupon.java');
    return { p, ...(await logged(() => p.compile({ failonerror: false, ...options }))) };
  }

  test.each(['Coupon.java', 'SourceFile', undefined])(
    'is not used, and goes, if its SourceFile is %s',
    async (name) => {
      const { p, failed } = await rewritten(name);
      expect(failed).toBe(true);
      await p.write({ 'src/Cart.java': 'class Cart {}' }).compile();
      expect(p.list()).toEqual(['Cart.class']);
    },
  );

  test.each([{}, { taskname: 'other', debug: true }])(
    'is used, and stays, if it comes from Kotlin (%j)',
    async (options) => {
      const { p, failed, removed, log } = await rewritten('Coupon.kt', options);
      expect([failed, removed, log.warn]).toEqual([
        false,
        [],
        [expect.stringContaining('Coupon.class has lost its source')],
      ]);
      expect((await logged(() => p.compile())).log.warn).toEqual([]);
      expect(p.list()).toEqual(['Cart.class', 'Coupon.class']);
    },
  );
});

describe('the record of outputs', () => {
  test('survives npm ci, and keeps out of git and destdir', async () => {
    const p = withGulp(project(FILES), pipeTask({ destdir: 'out' }));
    await runGulp(p);
    ['node_modules', 'src/app/Main.java'].forEach(p.remove);
    expect((await runGulp(withGulp(p, pipeTask({ destdir: 'out' })))).output).toContain(
      'Compiled 0 of 1 source and removed 2',
    );
    expect([p.list(), String(p.read('.gulp-ant-javac/.gitignore'))]).toEqual([['tool/Check.class'], '*\n']);
  });

  test("gets no .gitignore in a folder of the user's choice", async () => {
    const p = project(FILES);
    await p.compile({ cachedir: 'shared' });
    expect([p.has('shared/.gitignore'), p.has('.gulp-ant-javac')]).toEqual([false, false]);
  });

  test('when lost, draws one warning of the classes that no source accounts for', async () => {
    const p = project(FILES);
    expect((await logged(() => p.compile())).log.warn).toEqual([]);
    ['.gulp-ant-javac', 'src/app/Main.java'].forEach(p.remove);
    const warnings = async () => (await logged(() => p.compile())).log.warn;
    expect(await warnings()).toEqual([
      expect.stringMatching(/2 classes that no source accounts for \(app\/Main\$In.class, app\/Main.class\)/),
    ]);
    expect([await warnings(), p.list()]).toEqual([[], ALL]);
  });

  test.each(['moved', 'copied'])('and the state serve a project that is %s, with its sibling', async (how) => {
    const machine = project({ 'src/M.java': 'public class M {}' });
    await machine.compile();
    const repo = project({
      'core/src/K.java': 'public class K {}',
      'web/src/A.java': 'class A { K k; M m; }',
      'web/src/B.java': 'class B {}',
      'web/src/C.java': 'class C {}',
    });
    const build = async (p) => {
      const core = await p.compile({ basedir: p.at('core') });
      const web = await p.compile({
        basedir: p.at('web'),
        classpath: ['../core/out', machine.at('out')],
        compilerarg: ['-h', p.at('web/include')],
      });
      return p.names([...core.compiled, ...web.compiled]);
    };
    await build(repo);
    const other = project({}, 'elsewhere');
    if (how === 'copied') fs.cpSync(repo.dir, other.dir, { recursive: true, preserveTimestamps: true });
    else for (const name of ['core', 'web']) fs.renameSync(repo.at(name), other.at(name));
    expect(await build(other)).toEqual([]);
    other.write({ 'web/src/B.java': 'class B { int b; }' }).remove('web/src/C.java');
    expect(await build(other)).toEqual(['web/src/B.java']);
    expect([other.list('web/out'), repo.list('web/out').length]).toEqual([
      ['A.class', 'B.class'],
      how === 'copied' ? 3 : 0,
    ]);
  });
});

test('a private class folder goes after a month without use, and a record of outputs never', async () => {
  const p = project({ 'one/A.java': 'class A {}', 'two/B.java': 'class B {}', ...FILES });
  await Promise.all([stream(p, 'one/*.java'), stream(p, 'two/*.java'), p.compile()]);
  const age = (days) =>
    fs
      .readdirSync(p.at('.gulp-ant-javac'))
      .forEach((name) => p.date(`.gulp-ant-javac/${name}`, Date.now() - days * 864e5));
  const kept = () =>
    p
      .list('.gulp-ant-javac')
      .flatMap((file) => /(\w+\.class|outputs)$/.exec(file)?.[0] ?? [])
      .sort();
  age(29);
  await stream(p, 'one/*.java');
  expect(kept()).toEqual(['A.class', 'B.class', 'outputs', 'outputs', 'outputs']);
  age(31);
  expect((await stream(p, 'one/*.java')).compiled).toEqual([]);
  expect(kept()).toEqual(['A.class', 'outputs', 'outputs']);
});
