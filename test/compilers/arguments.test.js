import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { project } from '../support/project.js';
import { recorder } from '../support/recorder.js';
import { logged } from '../support/stream.js';

async function argumentsFor(context, options, files = {}) {
  const p = project({ 'src/A.java': 'class A {}', ...files });
  const compiler = recorder(p, context);
  const { log } = await logged(() =>
    p.compile({ executable: compiler.executable, ...(typeof options === 'function' ? options(p) : options) }),
  );
  const short = (args) => args.map((arg) => arg.replaceAll(p.dir + path.sep, ''));
  const argv = short(compiler.argv());
  return { p, argv, line: short(compiler.line()), after: (flag) => argv[argv.indexOf(flag) + 1], warnings: log.warn };
}

describe('source, target and release', () => {
  test.for([
    ['javac1.3', { source: 1.3 }, undefined],
    ['javac1.8', { source: 1.2 }, '1.3'],
    ['javac1.5', { target: 1.4 }, '1.4'],
    ['javac1.8', { target: 5 }, '5'],
    ['javac1.9', { target: 1.8 }, '1.8'],
    ['javac9', { target: 9 }, undefined],
    ['javac10+', { target: 11 }, '11'],
    ['extJavac', { target: 17 }, '17'],
  ])('%s with %o sends the source %s', async ([compiler, options, source], context) => {
    const { argv, after } = await argumentsFor(context, { compiler, ...options });
    expect(argv.includes('-source') ? after('-source') : undefined).toBe(source);
  });

  test.for([
    ['javac1.8', ['-target', '6', '-g:none', '-source', '6'], /JDK 1.8 ignores the option "release"/],
    ['javac9', ['-g:none', '--release', '6'], /ignores "source" and "target"/],
  ])('all three under %s', async ([compiler, expected, warning], context) => {
    const { argv, warnings } = await argumentsFor(context, { compiler, source: 6, target: 6, release: 6 });
    expect(argv.slice(6, -1)).toEqual(expected);
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });
});

test.for([
  [{ compiler: 'jvc' }, ['microsoft', 'JVC'], ['jikes', 'modern']],
  [{ fork: true }, ['extJavac', 'javac10+'], ['modern', 'javac1.8']],
  [{ compiler: 'javac1.9', fork: true }, ['extjavac', 'javac9'], ['javac10+']],
])('under %o, a compilerarg applies for %j and not for %j', async ([options, yes, no], context) => {
  const compilerarg = ['-always', ...[...yes, ...no].map((compiler) => ({ value: `-for-${compiler}`, compiler }))];
  const { argv } = await argumentsFor(context, { ...options, compilerarg });
  expect(argv.filter((arg) => /^-(for|always)/.test(arg))).toEqual(['-always', ...yes.map((name) => `-for-${name}`)]);
});

test('each option that a compiler ignores draws one warning', async (context) => {
  const { warnings } = await argumentsFor(context, {
    compiler: 'gcj',
    fork: true,
    release: 8,
    nowarn: true,
    verbose: false,
    optimize: true,
  });
  expect(warnings).toEqual(
    ['nowarn', 'release', 'fork'].map((name) => `The compiler "gcj" ignores the option "${name}".`),
  );
});

test('globs on a path are expanded and sorted, and lib/* means jars', async (context) => {
  const files = { 'lib/b.jar': '', 'lib/a.JAR': '', 'lib/notes.txt': '', 'deep/x/c.jar': '', 'odd[1].jar': '' };
  const { after } = await argumentsFor(context, { classpath: 'lib/*:deep/**/*.jar;odd[1].jar:none/*.jar' }, files);
  expect(after('-classpath')).toBe('out:lib/a.JAR:lib/b.jar:deep/x/c.jar:odd[1].jar');
});

test.for([
  [{}, 'out:x.jar'],
  [{ includeAntRuntime: true }, 'out:x.jar:ant/lib/ant.jar'],
  [{ properties: { 'build.sysclasspath': 'first' } }, 'out:ant/lib/ant.jar:x.jar'],
  [{ properties: { 'build.sysclasspath': 'only' } }, 'out:ant/lib/ant.jar'],
  [{ includeAntRuntime: true, properties: { 'build.sysclasspath': 'ignore' } }, 'out:x.jar'],
])("Ant's runtime with %j", async ([options, expected], context) => {
  const withHome = (p) => vi.stubEnv('ANT_HOME', p.at('ant')) && { classpath: 'x.jar', ...options };
  expect((await argumentsFor(context, withHome, { 'x.jar': '', 'ant/lib/ant.jar': '' })).after('-classpath')).toBe(
    expected,
  );
});

test('jikes reads JIKESPATH', async (context) => {
  vi.stubEnv('JIKESPATH', 'rt.jar');
  expect((await argumentsFor(context, { compiler: 'jikes' })).after('-classpath')).toBe('out:rt.jar');
});

test('a forked compiler is told of UTF-8 only when a source is not ASCII', async (context) => {
  expect((await argumentsFor(context, {})).argv).not.toContain('-encoding');
  expect((await argumentsFor(context, {}, { 'src/B.java': '// é' })).after('-encoding')).toBe('UTF-8');
});

test('a long line goes into a file in tempdir, less what only the launcher reads', async (context) => {
  const compilerarg = [`-Along=${'x'.repeat(5000)}`, '-J-ea', '-processorpath', 'tools/*'];
  const { p, line } = await argumentsFor(context, { memoryInitialSize: '80m', tempdir: 'scratch', compilerarg });
  expect(line).toEqual(['-J-Xms80m', '-J-ea', '-processorpath', 'tools/*', expect.stringMatching(/^@scratch\/files/)]);
  expect(p.list('scratch')).toEqual([]);
});

test("the manual's examples of another JDK, an odd executable and a patched javac", async (context) => {
  expect((await argumentsFor(context, { fork: 'yes', compiler: 'javac1.1' })).argv).toEqual([
    '-d',
    'out',
    '-classpath',
    'out:src',
    'src/A.java',
  ]);
  const { line } = await argumentsFor(context, {
    fork: 'yes',
    debug: 'yes',
    compilerarg: [{ prefix: '-J-Xbootclasspath/p:', file: 'javac.jar' }],
  });
  expect(line[0]).toBe('-J-Xbootclasspath/p:javac.jar');
});
