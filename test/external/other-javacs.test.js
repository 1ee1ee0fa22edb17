import fs from 'node:fs';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { installWorker } from '../../lib/worker/install.ts';
import { findJdk } from '../../lib/system/jdk.ts';
import { jdk } from '../support/jdks.js';
import { jdkWithJavac } from '../support/other-javac.js';
import { project } from '../support/project.js';
import { testScenarios } from '../support/scenarios.js';
import { logged } from '../support/stream.js';

// Each javac runs on the nearest older JDK, so a run of the tests on 17 and one on 25 cover them all.
const VERSIONS = jdk.version < 21 ? [21] : [26, 27];
const LEFT_OUT = { 21: [], 26: [], 27: ['LeanParsers'] };

describe.each(VERSIONS)('javac %i', (version) => {
  const other = () => jdkWithJavac(version, jdk);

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

    const { jar } = await installWorker(await findJdk(home), console);
    const classes = Object.keys(unzipSync(fs.readFileSync(jar))).join(' ');
    const optional = ['BodyStripper', 'ProcessorWatch', 'LeanParsers', 'MarkedDiagnostics', 'WarmUp'];
    expect(optional.filter((name) => !classes.includes(`/${name}.class`))).toEqual(LEFT_OUT[version]);
  });

  // For a switch over all of an enum, javac 21 needs MatchException, which JDK 17 lacks.
  const except = version === 21 ? ['enum-constants'] : [];
  if (version !== 26) describe('scenario', () => testScenarios(0, 1, { modes: [{}], usual: other, except }));
});
