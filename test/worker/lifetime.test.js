import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { isRunning, pipeTask, runGulp, startGulp, until, withGulp } from '../support/gulp.js';
import { buildLibrary, processor } from '../support/library.js';
import { RESIDENT_AND_FORKED } from '../support/modes.js';
import { project } from '../support/project.js';
import { logged } from '../support/stream.js';

const A = { 'src/A.java': 'class A {}' };
const TELL_PID = 'resource("pid", ProcessHandle.current().pid()); resource("runs", ++runs);';
const pidIn = (p, folder = 'out') => Number(p.read(`${folder}/pid`));

test('one JVM serves parallel tasks and later builds, with a new processor each time, and is replaced when it dies', async () => {
  const p = project(A);
  const options = { ...processor(p, TELL_PID), incremental: false };
  await Promise.all(['out', 'b', 'c'].map((destdir) => p.compile({ ...options, destdir })));
  const pid = pidIn(p);
  expect([pidIn(p, 'b'), pidIn(p, 'c'), String(p.read('c/runs'))]).toEqual([pid, pid, '1']);
  process.kill(pid, 'SIGKILL');
  await p.compile(options);
  expect(pidIn(p)).not.toBe(pid);
});

test('memory sizes and -J arguments reach the worker', async () => {
  const p = project(A);
  const { compilerarg } = processor(
    p,
    'resource("seen", System.getProperty("x") + " " + (Runtime.getRuntime().maxMemory() >> 20));',
  );
  await p.compile({ memoryMaximumSize: '100m', compilerarg: [...compilerarg, '-J-Dx=a b', '-J-XX:+UseG1GC'] });
  expect(String(p.read('out/seen'))).toBe('a b 100');
});

test('gulp ends by itself, its JVM with it, and a second run starts none', async () => {
  const p = project(A);
  withGulp(p, pipeTask({ destdir: 'out', ...processor(p, TELL_PID) }));
  // Each JVM that starts leaves a file.
  const env = { JAVA_TOOL_OPTIONS: '-Xlog:gc:file=jvms/%p.log' };
  p.write({ 'jvms/': '' });
  expect(await runGulp(p, [], { env })).toMatchObject({ status: 0 });
  await until(() => !isRunning(pidIn(p)));
  const started = p.list('jvms');
  expect(started).toContain(`${pidIn(p)}.log`);
  expect((await runGulp(p, [], { env })).output).toContain('Compiled 0 of 1 source');
  expect(p.list('jvms')).toEqual(started);
});

describe.each(RESIDENT_AND_FORKED)('with %j', (mode) => {
  test.each(['SIGINT', 'SIGKILL'])(
    'a processor that loops until %s leaves no JVM, and the next build works',
    async (signal) => {
      const p = project({ ...A, loop: '', 'tmp/': '' });
      const body =
        'if (new File("loop").exists()) { Files.writeString(Path.of("pid"), "" + ProcessHandle.current().pid()); while (true) Thread.sleep(50); }';
      withGulp(p, pipeTask({ ...mode, destdir: 'out', cachedir: 'cache', ...processor(p, body) }));
      const env = { TMPDIR: p.at('tmp') };
      const gulp = startGulp(p, [], { env });
      await until(() => p.has('pid') && p.read('pid').length > 0);
      await gulp.kill(signal);
      await until(() => !isRunning(pidIn(p, '.')));
      const leftovers = () => [...p.list('tmp'), ...p.list('cache').filter((file) => /scratch|lock/.test(file))];
      if (signal === 'SIGINT') expect(leftovers()).toEqual([]);

      p.remove('loop');
      expect(await runGulp(p, [], { env })).toMatchObject({ status: 0 });
      expect([p.list(), leftovers()]).toEqual([['A.class'], []]);
    },
  );

  test.each([
    ['throw new IllegalStateException("my bug");', /processor threw an uncaught exception[^]*my bug/],
    ['System.out.print("last words"); System.exit(3);', /(ended \(3\)|exit status 3)[^]*last words/],
    ['System.exit(0);', /may have called System.exit/],
    [
      'List<long[]> all = new ArrayList<>(); while (true) all.add(new long[1 << 16]);',
      /ran out of memory. Raise the option "memoryMaximumSize"/,
    ],
  ])('a processor that does `%s` is one error, and the next build works', async (body, message) => {
    const p = project(A);
    const options = { ...mode, memoryMaximumSize: '64m' };
    const { diagnostics } = await logged(() => p.compile({ ...options, ...processor(p, body), failonerror: false }));
    expect(diagnostics).toEqual([{ severity: 'error', message: expect.stringMatching(message) }]);
    expect(p.list()).toEqual([]);
    expect((await p.compile(options)).updated).toBe(true);
  });

  test('prints of a processor and of the JVM disturb nothing', async () => {
    const p = project({ 'src/A.java': 'class A { java.util.List raw; }' });
    const body =
      'System.in.read(); new FileOutputStream(FileDescriptor.out).write("raw".getBytes()); System.gc(); System.out.println("\\nerror: not really\\nB.java:3: nor this"); System.err.print("no line end");';
    withGulp(
      p,
      pipeTask({ ...mode, destdir: 'out', compilerarg: [...processor(p, body).compilerarg, '-Xlint:rawtypes'] }),
    );
    const { status, output } = await runGulp(p, [], { env: { JAVA_TOOL_OPTIONS: '-verbose:gc -XX:+UseParallelGC' } });
    expect(output).toMatch(/no line end\n.*A.java:1: warning/);
    expect([status, p.list()]).toEqual([0, ['A.class']]);
  });

  test('a jar that is corrupt, then replaced', async () => {
    const p = project({
      'src/A.java': 'class A { int k = L.K; }',
      'dist/base.jar': 'not a zip file at all, by any means',
    });
    const options = { ...mode, classpath: 'dist/base.jar' };
    await expect(p.compile(options)).rejects.toThrow(/base.jar[^]*A jar cannot be read/);
    for (const value of [1, 2]) {
      buildLibrary(p.write({ 'lib/base/L.java': `class L { static final int K = ${value}; }` }), 'base');
      await p.compile(options);
      expect(p.tree()).toEqual(p.clean(['-g:none', '-cp', 'dist/base.jar']));
    }
  });
});

test('a forked javac that has none of our code in it ends with gulp too', async () => {
  const p = project({ ...A, 'tmp/': '' });
  const body = 'Files.writeString(Path.of("pid"), "" + ProcessHandle.current().pid()); Thread.sleep(150000);';
  withGulp(p, pipeTask({ fork: true, incremental: 'timestamps', destdir: 'out', ...processor(p, body) }));
  const gulp = startGulp(p, [], { env: { TMPDIR: p.at('tmp') } });
  await until(() => p.has('pid') && p.read('pid').length > 0);
  expect(isRunning(pidIn(p, '.'))).toBe(true);
  await gulp.kill('SIGKILL');
  await until(() => !isRunning(pidIn(p, '.')));
});

test('an unusable user cache is passed over, and a damaged worker is built again', async () => {
  const p = withGulp(project({ ...A, file: '', 'tmp/': '' }), pipeTask({ incremental: false }));
  const env = { XDG_CACHE_HOME: p.at('file'), TMPDIR: p.at('tmp'), TEMP: p.at('tmp') };
  expect(await runGulp(p, [], { env })).toMatchObject({ status: 0 });
  const jar = p.at(
    'tmp',
    p.list('tmp').find((file) => file.endsWith('worker.jar')),
  );
  fs.truncateSync(jar, 100);
  expect(await runGulp(p, [], { env })).toMatchObject({ status: 0 });
  expect(fs.statSync(jar).size).toBeGreaterThan(100);
});
