import { describe, expect, test } from 'vitest';
import { pipeTask, runGulp, start, startGulp, withGulp } from '../support/gulp.js';
import { skipUnless } from '../support/jdks.js';
import { processor } from '../support/library.js';
import { project } from '../support/project.js';

const GOOD = { 'src/p/A.java': 'package p;\nclass A { int f() { return 1; } }\n' };
const BAD = { 'src/p/A.java': 'package p;\nclass A { int f() { return nope; } }\n' };
const SRC = "gulp.src('src/**/*.java')";
const DEST = "gulp.dest('out')";
const CHAINS = {
  'a plain chain': `() => ${SRC}.pipe(javac()).pipe(${DEST})`,
  'the plugin last': `() => ${SRC}.pipe(javac({ destdir: 'out' }))`,
  'pipeline()': `() => require('stream/promises').pipeline(${SRC}, javac(), ${DEST})`,
  'a handler that ends the task': `(done) => { ${SRC}.pipe(javac()).on('error', done).pipe(${DEST}).on('finish', done); }`,
  'a handler that only logs': `() => ${SRC}.pipe(javac()).on('error', (e) => console.error(e.message)).pipe(${DEST})`,
};
const FORGIVING = {
  'gulp-plumber': `() => ${SRC}.pipe(require('gulp-plumber')()).pipe(javac()).pipe(${DEST})`,
  'a handler that emits end': `() => ${SRC}.pipe(javac()).on('error', function (e) { console.error(e.message); this.emit('end'); }).pipe(${DEST})`,
};

describe.each(['gulp', 'gulp4'])('%s', (gulp) => {
  test.each(Object.entries({ ...CHAINS, ...FORGIVING }))('shows a compile error once with %s', async (name, task) => {
    const p = withGulp(project(BAD), `exports.default = ${task};`, gulp);
    const { status, output } = await runGulp(p);
    expect(
      output.split(
        `${p.at('src/p/A.java')}:2: error: cannot find symbol\nclass A { int f() { return nope; } }\n${' '.repeat(27)}^\n`,
      ),
      output,
    ).toHaveLength(2);
    expect(output).not.toMatch(/did not complete|\[object/);
    expect(status, output).toBe(name in CHAINS ? 1 : 0);
  });

  test.each(['a plain chain', 'a handler that only logs', 'gulp-plumber'])(
    'watch recovers on the next save with %s',
    async (name) => {
      const task = { ...CHAINS, ...FORGIVING }[name];
      const p = withGulp(
        project(BAD),
        `const build = ${task};\nexports.default = (done) => { gulp.watch('src/**/*.java', { ignoreInitial: false }, build); };`,
        gulp,
      );
      const watch = startGulp(p);
      await watch.saw(/'build' errored|Finished 'build'/);
      p.write(GOOD);
      await watch.saw(/Compiled 1 of 1[^]*Finished 'build'/);
      expect(p.tree()).toEqual(p.clean());
    },
  );
});

test.each([
  [
    'gulpfile.mjs',
    "import gulp from 'gulp'; import javac, { compile } from 'gulp-ant-javac'; export default",
    'compile',
  ],
  [
    'gulpfile.cjs',
    "const gulp = require('gulp'), javac = require('gulp-ant-javac'); exports.default =",
    'javac.compile',
  ],
])('%s gets the function and compile()', async (file, start, compile) => {
  const p = withGulp(project(GOOD), '').write({
    [file]: `${start} gulp.series(() => ${SRC}.pipe(javac()).pipe(${DEST}), () => ${compile}({ srcdir: 'src', destdir: 'two' }));`,
  });
  expect(await runGulp(p, ['-f', file])).toMatchObject({ status: 0 });
  expect([p.list(), p.list('two')]).toEqual([['p/A.class'], ['p/A.class']]);
});

describe('what is shown', () => {
  const WARNING = { 'src/A.java': 'class A { java.util.List raw; }' };
  const lint = pipeTask({ compilerarg: ['-Xlint'] });

  test('nothing under --silent', async () => {
    expect(await runGulp(withGulp(project(WARNING), lint), ['--silent'])).toEqual({ status: 0, output: '' });
  });

  test.each([
    [WARNING, '\x1b[1;33mwarning:'],
    [BAD, '\x1b[1;31merror:'],
  ])('colour, unless NO_COLOR is set (%#)', async (files, painted) => {
    const run = async (env) => (await runGulp(withGulp(project(files), lint), [], { env })).output;
    expect(await run({ NO_COLOR: '', FORCE_COLOR: '1' })).toContain(painted);
    expect(await run({})).not.toContain('\x1b');
  });

  test('progress, on a terminal only, once a build is slow', async (context) => {
    skipUnless(context, process.platform === 'linux', "it uses Linux's script command for a terminal");
    const p = project(GOOD);
    withGulp(p, pipeTask({ incremental: false, ...processor(p, 'Thread.sleep(2400);') }));
    const onTerminal = start('script', ['-qec', `"${process.execPath}" node_modules/gulp/bin/gulp.js`, '/dev/null'], {
      cwd: p.dir,
      env: { TERM: 'xterm' },
    });
    expect((await onTerminal.ended).output).toMatch(/Compiling 1 source: \d+ s\r/);
    expect((await runGulp(p)).output).not.toContain('Compiling 1 source');
  });

  test('outside gulp, warnings go to stderr', async () => {
    const p = withGulp(project(WARNING), '');
    const script = "require('gulp-ant-javac').compile({ srcdir: 'src', destdir: 'out', compilerarg: ['-Xlint'] })";
    expect((await start(process.execPath, ['-e', script], { cwd: p.dir }).ended).output).toMatch(
      /^.*A.java:1: warning: \[rawtypes\]/,
    );
  });
});
