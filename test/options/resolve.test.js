import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import javac from 'gulp-ant-javac';
import PluginError from 'plugin-error';
import { expect, test } from 'vitest';
import { splitLine } from '../../lib/options/compilerarg.ts';
import { resolveOptions } from '../../lib/options/resolve.ts';
import { OPTIONS } from '../../lib/options/table.ts';

test.each([
  [{ destdri: 'build' }, 'Unknown option "destdri", set to "build". Did you mean "destdir"?'],
  [{ debug: 'maybe' }, 'The option "debug" must be true or false (or "yes", "no", "on", "off"), but it is "maybe".'],
  [{ emit: 'al' }, 'but it is "al". Did you mean "all"?'],
  [{ incremental: true }, '"incremental" must be one of "dependencies", "timestamps", false, but it is true'],
  [{ classpath: [1] }, '"classpath" must be a string or an array of strings, but it is [ 1 ]'],
  [{ destdir: ['a'] }, '"destdir" must be a string'],
  [{ destdir: 'a\0b' }, 'free of NUL'],
  [{ encoding: '' }, '"encoding" must be a string that is not empty'],
  ...['release', 'source', 'target', 'encoding'].map((name) => [{ [name]: '@file' }, 'does not start with "@"']),
  [{ properties: { 'ant.build.javac.target': '@file' } }, '"ant.build.javac.target" must be a value that does not'],
  [{ memoryMaximumSize: 'lots' }, 'a size such as "512m"'],
  [{ debuglevel: 'line' }, 'lines,vars,source'],
  [{ compiler: 'jiks' }, /"compiler" is "jiks".*Did you mean "jikes"/],
  [{ compiler: 'javac17' }, 'set "release"'],
  [{ compiler: {} }, 'an adapter object with a compile() method'],
  [{ classpathref: 'lib', references: { libs: 'x' } }, 'not a key of "references". Did you mean "libs"?'],
  [{ compilerarg: [{ arg: '-x' }] }, 'Unknown "compilerarg" key "arg"'],
  [{ compilerarg: [{ value: 'a', line: 'b' }] }, 'exactly one of value, line, file, path, pathref'],
  [{ compilerarg: [{ line: '"open' }] }, '"compilerarg.line" must be a line whose quotes are all closed'],
  [{ destdir: 'a', destDir: 'b' }, '"destdir" is given twice'],
  [{ srcdir: 'a', modulesourcepath: 'b' }, '"modulesourcepath" and "srcdir" cannot be combined'],
  [{ sourcepath: 'a', modulesourcepath: 'b' }, '"modulesourcepath" and "sourcepath" cannot be combined'],
  [{ failonerror: true, proceed: true }, 'contradict'],
  ['build', 'The options must be an object, but they are "build".'],
])('javac(%j) throws at once', (options, message) => {
  expect(() => javac(options)).toThrow(message);
  expect(() => javac(options)).toThrow(PluginError);
});

test.each([
  [{}, 'modern', 'dependencies'],
  [{ fork: 'ON' }, 'extJavac', 'dependencies'],
  [{ executable: 'javac' }, 'extJavac', 'timestamps'],
  [{ compiler: 'javac1.4' }, 'modern', 'dependencies'],
  [{ compiler: 'javac1.4', fork: true }, 'extJavac', 'dependencies'],
  [{ compiler: 'jikes', fork: true }, 'jikes', 'timestamps'],
  [{ properties: { 'build.compiler': 'microsoft' } }, 'jvc', 'timestamps'],
  [{ compiler: 'modern', properties: { 'build.compiler': 'jikes' }, incremental: 'no' }, 'modern', false],
])('%j chooses %s and %s', (options, kind, incremental) => {
  expect(resolveOptions(options)).toMatchObject({ compiler: { kind }, incremental });
});

test('a reference and its path combine in the order written', () => {
  const { classpath } = resolveOptions({ references: { r: 'a' }, classpathRef: 'r', classpath: 'b' });
  expect(classpath).toEqual([path.resolve('a'), path.resolve('b')]);
});

test('the option reference describes every option', () => {
  const page = fs.readFileSync(new URL('../../docs/reference/options.md', import.meta.url), 'utf8');
  expect(Object.keys(OPTIONS).filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});

test('a line gives back the words that were quoted into it', () => {
  const piece = fc.string({ unit: fc.constantFrom('a', ' ', '\\', '\t', '"', "'") });
  const quote = (word) =>
    word
      .split('"')
      .map((part) => `"${part}"`)
      .join(`'"'`);
  fc.assert(
    fc.property(fc.array(piece), fc.integer({ min: 1, max: 3 }), (words, gap) => {
      expect(splitLine(words.map(quote).join(' '.repeat(gap)))).toEqual(words);
    }),
    { seed: 1 },
  );
  expect(splitLine(' a"b c"d  e\tf\\ ')).toEqual(['ab cd', 'e\tf\\']);
});
