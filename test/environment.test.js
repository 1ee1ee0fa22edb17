import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { findDeleted } from '../lib/survey/deleted.ts';
import { pipeTask, runGulp, start, withGulp } from './support/gulp.js';
import { jdk, skipUnless } from './support/jdks.js';
import { processor } from './support/library.js';
import { project } from './support/project.js';
import { logged } from './support/stream.js';

const A = { 'src/p/A.java': 'package p; class A {}' };
// File modes bind root only once it gives up its rights to override them.
const AS_USER = process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override,-dac_read_search'] : [];
const onLinux = (context) => skipUnless(context, process.platform === 'linux', 'it is about Linux');

test.for([{ LANG: 'zz_ZZ.UTF-8' }, { LANG: 'C.UTF-8', LC_TIME: 'zz_ZZ.UTF-8' }])(
  'a path with an accent, under %j, which is not installed',
  async (locale, context) => {
    onLinux(context);
    const p = withGulp(project(A, 'café'), pipeTask({ destdir: 'out' }));
    expect(await runGulp(p, [], { env: { LC_ALL: undefined, LC_CTYPE: undefined, ...locale } })).toMatchObject({
      status: 0,
    });
    expect(p.list()).toEqual(['p/A.class']);
  },
);

test.each([
  ['JDK_JAVA_OPTIONS', (file) => `@${file}`],
  ['JAVA_TOOL_OPTIONS', (file) => `-XX:VMOptionsFile=${file}`],
])('%s may name a file that picks a collector', async (name, value) => {
  const p = withGulp(project({ ...A, options: '-XX:+UseG1GC' }), pipeTask({ destdir: 'out' }));
  expect(await runGulp(p, [], { env: { [name]: value(p.at('options')) } })).toMatchObject({ status: 0 });
});

test('the search of PATH passes over a closed folder, and a javac that cannot be run', async (context) => {
  onLinux(context);
  const p = withGulp(project({ ...A, 'closed/bin/': '', 'junk/javac': '' }), pipeTask({ destdir: 'out' }));
  fs.chmodSync(p.at('closed'), 0);
  const folders = [p.at('closed/bin'), p.at('junk'), path.dirname(jdk.javac), process.env.PATH];
  const [program, ...args] = [...AS_USER, process.execPath, 'node_modules/gulp/bin/gulp.js'];
  const ended = await start(program, args, { cwd: p.dir, env: { JAVA_HOME: '', PATH: folders.join(':') } }).ended;
  fs.chmodSync(p.at('closed'), 0o700);
  expect(ended).toMatchObject({ status: 0 });
});

test('a closed cachedir is one error on the stream, also with "buildcache"', async (context) => {
  onLinux(context);
  const task = `gulp.src('src/**/*.java').pipe(javac({ destdir: 'out', cachedir: 'closed', buildcache: { dir: 'cache' } }))
    .on('error', ({ message }) => console.log('Handled:', message)).resume();`;
  const p = withGulp(project({ ...A, 'closed/': '' }), task);
  fs.chmodSync(p.at('closed'), 0);
  const [program, ...args] = [...AS_USER, process.execPath, 'gulpfile.js'];
  const ended = await start(program, args, { cwd: p.dir }).ended;
  fs.chmodSync(p.at('closed'), 0o700);
  expect(ended).toEqual({ status: 0, output: expect.stringMatching(/^Handled: EACCES.*\nCheck its permissions.*\n$/) });
});

test.for([0, 4096])('a disk that fills up under javac, but for %i bytes, is named', async (spare, context) => {
  onLinux(context);
  const p = project({ ...A, 'small/': '' });
  const mount = 'mount -t tmpfs -o size=1m tmpfs small';
  const canMount = (await start('unshare', ['-rm', 'sh', '-c', mount], { cwd: p.dir }).ended).status === 0;
  skipUnless(context, canMount, 'it needs to mount a tmpfs in a namespace of its own');
  const fill = `try (RandomAccessFile file = new RandomAccessFile("small/fill", "rw")) {
    try { for (int i = 0; i < 1000; i++) file.write(new byte[4096]); }
    catch (IOException full) { file.setLength(file.length() - ${spare}); } }`;
  withGulp(p, pipeTask({ destdir: 'out', cachedir: 'small/state', ...processor(p, fill) }));
  const command = ['sh', '-c', `${mount} && exec "$0" node_modules/gulp/bin/gulp.js`, process.execPath];
  expect(await start('unshare', ['-rm', ...command], { cwd: p.dir }).ended).toEqual({
    status: 1,
    output: expect.stringMatching(/no space left on device.*\nFree some space/),
  });
});

test("classes get their folder's group, as they do from javac", async (context) => {
  onLinux(context);
  const group = process.getuid() === 0 ? 4242 : process.getgroups().find((id) => id !== process.getgid());
  skipUnless(context, group, 'it needs a user with two groups');
  const p = project({ ...A, 'out/': '' });
  fs.chownSync(p.at('out'), process.getuid(), group);
  fs.chmodSync(p.at('out'), 0o2750);
  for (const body of ['', 'int edited;']) {
    await p.write({ 'src/p/A.java': `package p; class A { ${body} }` }).compile();
    expect(fs.statSync(p.at('out/p/A.class')).gid).toBe(group);
  }
});

describe(`in a project whose path has a "${path.delimiter}"`, () => {
  const separated = (files) => project(files, `run 12${path.delimiter}30`);

  test('a build that needs no path works', async () => expect((await separated(A).compile()).updated).toBe(true));

  test.each([
    { classpath: ['x.jar'] },
    { compilerarg: ['-processorpath', 'x.jar'] },
    { compilerarg: ['-processorpath', { path: 'x.jar' }] },
  ])('%j names the cause', (options) =>
    expect(separated({ ...A, 'x.jar': '' }).compile(options)).rejects.toThrow(/x.jar, as "." is the separator/),
  );

  test('a failure mentions it', async () => {
    const p = separated({ 'src/p/A.java': 'package p; class A { B b; }', 'src/p/B.java': 'package p; class B {}' });
    await expect(p.compile({ excludes: 'p/B.java' })).rejects.toThrow(/cannot find symbol[^]*is the separator/);
  });
});

test.each([{ classpath: ['out'] }, { classpath: ['include'], nativeheaderdir: 'include' }])(
  'an output folder on the classpath does not make the second build a full one (%j)',
  async (options) => {
    const p = project({ 'src/A.java': 'class A { native void f(); }' });
    await p.compile(options);
    expect((await p.compile(options)).compiled).toEqual([]);
  },
);

describe('an argument file', () => {
  const withArguments = (text) => {
    const p = project({ ...A, 'javac.args': Buffer.from(text, 'latin1') });
    const { compilerarg } = processor(p, 'resource("seen", (int) processingEnv.getOptions().get("word").charAt(3));');
    return { p, compilerarg: [...compilerarg, '@javac.args'] };
  };

  test('in a legacy encoding is refused, unless "encoding" names it', async (context) => {
    skipUnless(context, process.platform !== 'win32', 'Windows reads it in its code page');
    const { p, compilerarg } = withArguments('-Aword=caf\xe9');
    await expect(p.compile({ compilerarg })).rejects.toThrow(/javac.args, which is not UTF-8/);
    await logged(() => p.compile({ compilerarg, encoding: 'windows-1252' }));
    expect(String(p.read('out/seen'))).toBe(String(0xe9));
  });

  test('cannot name another', async () => {
    const p = project({ ...A, level: '11 -g' });
    p.write({ 'javac.args': `--release "@${p.at('level').replaceAll('\\', '/')}"` });
    await expect(p.compile({ compilerarg: '@javac.args' })).rejects.toThrow(/release version @.*not supported/);
  });
});

// A file system that ignores case cannot be mounted by every user, so its answers are staged.
test('after a rename that changes only letter case, the old name is deleted though it still answers', () => {
  const p = project({ 'src/URL.java': '', 'src/Other.java': '' });
  const [old, current, other] = ['Url', 'URL', 'Other'].map((name) => p.at(`src/${name}.java`));
  const [stat, realpath] = [fs.statSync, fs.realpathSync.native];
  const spies = [
    vi.spyOn(fs, 'statSync').mockImplementation((file, options) => stat(file === old ? current : file, options)),
    vi.spyOn(fs.realpathSync, 'native').mockImplementation((file) => (file === old ? old : realpath(file))),
  ];
  syncBuiltinESMExports();
  const deleted = findDeleted(
    [old, other].map((source) => ({ kind: 'file', source })),
    new Set([current]),
  );
  for (const spy of spies) spy.mockRestore();
  syncBuiltinESMExports();
  expect([...deleted]).toEqual([old]);
});
