import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { toolPath } from '../../lib/system/jdk.ts';
import { jdk } from '../support/jdks.js';
import { processor } from '../support/library.js';
import { RESIDENT_AND_FORKED } from '../support/modes.js';
import { javac, javaFiles, project } from '../support/project.js';
import { logged } from '../support/stream.js';

const FILES = {
  'src/p/A.java': 'package p; /** Words. */ class A { int f(int x) { if (x > 0) return 1; return x + 2; } }',
  'src/p/package-info.java': '/** More words. */ package p;',
};

describe.each(RESIDENT_AND_FORKED)('with %j', (mode) => {
  // javac checks an unannotated package-info only when it has kept doc comments.
  test('doc comments are dropped, as by plain javac', async () => {
    const p = project(FILES);
    const checked = (text) => text.match(/\[checking .*\]/g);
    const plain = javac(['-verbose', '-d', p.at('plain'), ...javaFiles(p.at('src'))]);
    const { log } = await logged(() => p.compile({ ...mode, verbose: true }));
    expect(checked(log.info.join('\n'))).toEqual(checked(plain.output));
    expect(checked(plain.output)).toEqual(['[checking p.A]']);
  });

  test('a processor still gets them', async () => {
    const p = project(FILES);
    const elements = 'processingEnv.getElementUtils()';
    await p.compile({
      ...mode,
      ...processor(p, `resource("doc", ${elements}.getDocComment(${elements}.getTypeElement("p.A")));`),
    });
    expect(String(p.read('out/doc')).trim()).toBe('Words.');
  });

  test('-Xjcov still gets end positions', async () => {
    const p = project(FILES);
    // Whole files cannot be compared, as -Xjcov also writes the time.
    const ranges = (file) =>
      execFileSync(toolPath(jdk.home, 'javap'), ['-v', p.at(file)], { encoding: 'utf8' }).match(
        /^.*\d+:\d+, +\d+:\d+.*$/gm,
      );
    await p.compile({ ...mode, debug: true, compilerarg: ['-Xjcov'] });
    javac(['-g', '-Xjcov', '-d', p.at('plain'), ...javaFiles(p.at('src'))]);
    expect(ranges('plain/p/A.class').length).toBeGreaterThan(3);
    expect(ranges('out/p/A.class')).toEqual(ranges('plain/p/A.class'));
  });
});
