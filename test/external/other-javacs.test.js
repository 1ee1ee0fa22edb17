import fs from 'node:fs';
import { unzipSync } from 'fflate';
import { describe, expect, onTestFinished, test } from 'vitest';
import { condaJdk } from '../../scripts/support/conda.js';
import { installWorker } from '../../lib/worker/install.ts';
import { runCompile } from '../../lib/stream/compile.ts';
import { findJdk } from '../../lib/system/jdk.ts';
import { WarmState } from '../../lib/system/warm-state.ts';
import { describeJdk, jdk } from '../support/jdks.js';
import { processor } from '../support/library.js';
import { jdkWithJavac } from '../support/other-javac.js';
import { project } from '../support/project.js';
import { testScenarios } from '../support/scenarios.js';
import { logged } from '../support/stream.js';

// The real JDKs 11 and 21 are tested beside 17. The javacs 26 and 27 are patched into 25, and so are tested beside that.
const VERSIONS = jdk.version < 21 ? [11, 21] : [26, 27];
const LEFT_OUT = { 11: [], 21: [], 26: [], 27: ['LeanParsers'] };

describe.each(VERSIONS)('javac %i', (version) => {
  const other = () => (version <= 21 ? describeJdk(condaJdk(version)) : jdkWithJavac(version, jdk));

  test('compiles the worker, and a body edit compiles one source', async () => {
    const p = project({
      'src/A.java': 'class A { int f() { return 1; } }',
      'src/B.java': 'class B { int b = new A().f(); }',
    });
    const { home } = other();
    const build = () => logged(() => p.compile({ javaHome: home }));
    expect((await build()).log.warn).toEqual([]);
    expect(p.read('out/A.class').readUInt16BE(6)).toBe(44 + version);
    p.write({ 'src/A.java': 'class A { int f() { return 2; } }' });
    expect(p.names((await build()).compiled)).toEqual(['src/A.java']);

    const warm = new WarmState();
    const { jar } = await installWorker(await findJdk(home, warm), { log: console, warm });
    const classes = Object.keys(unzipSync(fs.readFileSync(jar))).join(' ');
    const optional = ['BodyStripper', 'ProcessorWatch', 'LazyJars', 'LeanParsers', 'MarkedDiagnostics', 'WarmUp'];
    expect(optional.filter((name) => !classes.includes(`/${name}.class`))).toEqual(LEFT_OUT[version]);
  });

  test('watches a processor', async () => {
    const p = project({ 'src/A.java': '@Deprecated class A {}', 'src/B.java': 'class B {}' });
    const seen = 'resource("seen", round.getElementsAnnotatedWith(Deprecated.class));';
    const options = {
      ...processor(p, seen, { supports: 'java.lang.Deprecated', isDeclared: true, using: other().runtime ?? other() }),
      javaHome: other().home,
    };
    await p.compile(options);
    const { log } = await logged(() => p.write({ 'src/B.java': 'class B { int b; }' }).compile(options));
    expect(log.info).toEqual([expect.stringMatching(/^Compiled 1 of 2/)]);
    await p.write({ 'src/B.java': '@Deprecated class B {}' }).compile(options);
    expect(String(p.read('out/seen'))).toBe('[A, B]');
  });

  if (version === 21) {
    test('the note that processing is enabled is shown once', async () => {
      const p = project({ 'src/A.java': 'class A {}' });
      processor(p, '');
      const options = {
        basedir: p.dir,
        srcdir: 'src',
        destdir: 'out',
        classpath: 'dist/tool.jar',
        javaHome: other().home,
      };
      const warm = new WarmState();
      onTestFinished(() => warm.close());
      const notes = async () => {
        const { log, diagnostics } = await logged(() => runCompile(options, warm));
        expect(diagnostics.map(({ code }) => code)).toEqual(['compiler.note.implicit.annotation.processing']);
        return log.info.filter((line) => line.includes(diagnostics[0].message)).length;
      };
      expect(await notes()).toBe(1);
      p.write({ 'src/A.java': 'class A { int size; }' });
      expect(await notes()).toBe(0);
    });
  }

  if (version !== 26) describe('scenario', () => testScenarios(0, 1, { modes: [{}], usual: other }));
});

test('JDK 8 compiles everything after a change, and says once what would be quicker', async () => {
  const p = project({
    'src/A.java': 'class A { static final int N = 1; class Inner {} }',
    'src/B.java': 'class B { int b = A.N; }',
  });
  const using = describeJdk(condaJdk(8));
  const warm = new WarmState();
  onTestFinished(() => warm.close());
  const options = { basedir: p.dir, srcdir: 'src', destdir: 'out', javaHome: using.home };
  const build = async () => {
    const { compiled, log } = await logged(() => runCompile(options, warm));
    expect(p.tree()).toEqual(p.clean(['-g:none'], { using }));
    return [compiled.length, log.info.filter((line) => line.includes('A newer JDK with "release: 8"')).length];
  };
  expect(await build()).toEqual([2, 1]);
  expect(await build()).toEqual([0, 0]);
  p.write({ 'src/A.java': 'class A { static final int N = 2; }' });
  expect(await build()).toEqual([2, 0]);
});
