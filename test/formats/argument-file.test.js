import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseArgumentFile, parseOptionsVariable, quoteForJavac } from '../../lib/formats/argument-file.ts';
import { processor } from '../support/library.js';
import { javac, project } from '../support/project.js';

const text = (...units) =>
  fc.string({ unit: fc.constantFrom('a', 'n', ' ', '#', '\\', '"', "'", '\t', '\n', '\r', ...units), minLength: 1 });

/** The -A options that real javac finds in an argument file. */
function asJavacReads(contents) {
  const p = project({ 'A.java': 'class A {}', args: contents });
  const { compilerarg } = processor(
    p,
    'StringBuilder s = new StringBuilder(); processingEnv.getOptions().forEach((k, v) -> s.append("-A" + k + "=" + v + "\\0")); resource("seen", s);',
  );
  const { ok, output } = javac(['-J-Dfile.encoding=UTF-8', ...compilerarg, '-d', '.', '@args', 'A.java'], {
    cwd: p.dir,
  });
  expect(ok, output).toBe(true);
  return String(p.read('seen')).split('\0').slice(0, -1);
}

test('javac reads back what we quote', () => {
  const args = fc
    .sample(text('\f', '@', '$', 'é', '='), { seed: 1, numRuns: 500 })
    .map((value, n) => `-Ak${n}=${value}`);
  expect(asJavacReads(args.map(quoteForJavac).join('\n'))).toEqual(args);
});

test('we read what javac reads', () => {
  const lines = fc
    .sample(text(), { seed: 2, numRuns: 1500 })
    .map((value, n) => `-Ak${n}=x${value}z\n`)
    // Further words would be taken for sources.
    .filter((line) => parseArgumentFile(line).length === 1);
  const contents = `# a comment with a "\n${lines.join('')}`;
  expect(lines.length).toBeGreaterThan(200);
  expect(parseArgumentFile(contents)).toEqual(asJavacReads(contents));
});

test('Windows paths keep their backslashes', () => {
  expect(quoteForJavac('C:\\new folder\\A.java')).toBe('"C:\\\\new folder\\\\A.java"');
  expect(parseArgumentFile(['C:\\tmp\\A.java', ''].map(quoteForJavac).join('\r\n'))).toEqual(['C:\\tmp\\A.java', '']);
});

test('JDK_JAVAC_OPTIONS has quotes, but no escapes or comments', () => {
  expect(parseOptionsVariable(String.raw` -cp "C:\new lib\a.jar" #x -A'b "c"'d `)).toEqual([
    '-cp',
    String.raw`C:\new lib\a.jar`,
    '#x',
    '-Ab "c"d',
  ]);
});
