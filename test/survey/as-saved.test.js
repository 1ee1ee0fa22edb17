import fs from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { pipeTask, runGulp, withGulp } from '../support/gulp.js';
import { skipUnless } from '../support/jdks.js';
import { RESIDENT_AND_FORKED } from '../support/modes.js';
import { project } from '../support/project.js';
import { logged, stream } from '../support/stream.js';

const GLOB = 'src/**/*.java';
const MODES = RESIDENT_AND_FORKED;
const source = (name, text) => `package p;\n// a comment\nclass ${name} {\n  String s = "${text}";\n}\n`;
const cleanOf = (files) => project(files).clean(['-g', '-encoding', 'UTF-8']);

describe.each(MODES)('with %j', (mode) => {
  const options = { ...mode, destdir: 'out', debug: true };

  test('byte order marks and line ends change no class', async () => {
    const forms = {
      Bom: (text) => `\uFEFF${text}`,
      Le: (text) => iconv.encode(`\uFEFF${text}`, 'utf16le'),
      Be: (text) => iconv.encode(`\uFEFF${text}`, 'utf16be'),
      Crlf: (text) => text.replaceAll('\n', '\r\n'),
      Cr: (text) => text.replaceAll('\n', '\r'),
    };
    const files = (save) =>
      Object.fromEntries(Object.keys(forms).map((name) => [`src/p/${name}.java`, save(name)(source(name, 'é€😀'))]));
    const p = project(files((name) => forms[name]));
    await stream(p, GLOB, options);
    expect(p.tree()).toEqual(cleanOf(files(() => String)));
    expect((await stream(p, GLOB, options)).compiled).toEqual([]);
  });

  test.each([
    ['windows-1252', 'é€', 'è€'],
    ['ISO-8859-1', 'ñß', 'ñÿ'],
    ['Shift_JIS', '表ソ', '表能'],
    ['GBK', '汉字', '文字'],
  ])('%s, beside a file with a byte order mark', async (encoding, first, second) => {
    const marked = source('B', 'é表😀');
    const p = project({ 'src/p/B.java': `\uFEFF${marked}` });
    for (const text of [first, second]) {
      p.write({ 'src/p/A.java': iconv.encode(source('A', text), encoding) });
      await stream(p, GLOB, { ...options, encoding });
      expect(p.tree()).toEqual(cleanOf({ 'src/p/A.java': source('A', text), 'src/p/B.java': marked }));
    }
  });

  test('a wrong encoding fails, and writes no class', async () => {
    const p = project({ 'src/p/A.java': source('A', 'é') });
    expect((await stream(p, GLOB, { ...options, encoding: 'US-ASCII' })).error.message).toMatch(
      /A.java:4.*unmappable[^]*Correct the option "encoding"/,
    );
    expect(p.list()).toEqual([]);
  });

  test('text and names that are not ASCII under LC_ALL=C', async () => {
    const files = { 'src/p/Größe.java': source('Größe', 'é€') };
    const p = withGulp(project(files, 'prøject'), pipeTask(options));
    expect(await runGulp(p, [], { env: { LC_ALL: 'C' } })).toMatchObject({ status: 0 });
    expect(p.tree()).toEqual(cleanOf(files));
  });

  test.for(['dependencies', 'timestamps'])(
    'odd characters in every path, and thousands of classpath entries (%s)',
    async (incremental, context) => {
      skipUnless(context, process.platform !== 'win32', 'Windows forbids these names');
      const p = project(
        { '@src #1/p/A.java': source('A', 'a'), '-more [x]/p/B.java': `\uFEFF${source('B', 'b')}` },
        `it's "$odd" (a){b} é`,
      );
      const classpath = [...Array(3000).keys()].map((n) => `lib/entry ${n}`);
      p.write(Object.fromEntries(classpath.map((entry) => [`${entry}/`, ''])));
      const odd = { ...mode, incremental, classpath, srcdir: ['@src #1', '-more [x]'], destdir: '-out #*' };
      await p.compile(odd);
      expect(p.list('-out #*')).toEqual(['p/A.class', 'p/B.class']);
      expect((await p.compile(odd)).compiled).toEqual([]);
    },
  );
});

test.each([
  [
    iconv.encode(source('A', 'é'), 'latin1'),
    /A.java:4: error: The source is not valid UTF-8. Set the option "encoding"/,
  ],
  [iconv.encode(source('A', 'a'), 'utf16le'), /A.java:1: error: The source looks like UTF-16/],
])('without "encoding", other bytes are an error (%#)', async (bytes, message) => {
  const p = project({ 'src/p/A.java': bytes });
  expect((await stream(p, GLOB, { destdir: 'out' })).error.message).toMatch(message);
  expect(p.list()).toEqual([]);
});

describe('a legacy source that a plugin changed', () => {
  const change = (file) => (file.contents = Buffer.from(String(file.contents).replace('1', '2€')));
  const run = (p, src) => stream(p, GLOB, { destdir: 'out', debug: true, encoding: 'ISO-8859-1' }, { change, src });
  const files = { 'src/p/A.java': iconv.encode(source('A', 'é1'), 'latin1') };

  test('is refused when gulp.src has damaged it', async () => {
    expect((await run(project(files))).error.message).toContain("gulp.src(globs, { encoding: 'ISO-8859-1' })");
  });

  test('is right when gulp.src was told the encoding', async () => {
    const p = project(files);
    await run(p, { encoding: 'latin1' });
    expect(p.tree()).toEqual(cleanOf({ 'src/p/A.java': source('A', 'é2€') }));
  });
});

test.each(['dependencies', 'timestamps'])('no odd source is compiled for ever (%s)', async (incremental) => {
  const p = project({
    'src/p/Empty.java': '',
    'src/p/Comment.java': '/* nothing */',
    'src/p/Header.java': 'package p; import java.util.*;',
    'src/p/Renamed.java': 'package p; class Other {}',
    'src/p/Late.java': '/* package x; */\n\\u0070ackage\n  p // .y\n;\nclass Late {}',
    'src/wrong/Moved.java': 'package p.right; class Moved {}',
    'src/p/package-info.java': '@Deprecated\npackage p;',
  });
  const options = { destdir: 'out', incremental, emit: 'all' };
  await stream(p, GLOB, options);
  expect(p.tree()).toEqual(p.clean());
  expect(await stream(p, GLOB, options)).toMatchObject({ compiled: [], emitted: p.list() });
});

test.each([
  ['\uFEFFp/A.java  \r\n\r\n  \r\np/B.java\t\r\n'],
  ['p/A.java\rp/B.java'],
  [iconv.encode('\uFEFFp/A.java\r\np/B.java\r\n', 'utf16le')],
])('a pattern file as an editor saves it (%#)', async (text) => {
  const p = project({
    'in.txt': text,
    ...Object.fromEntries(['A', 'B', 'C'].map((name) => [`src/p/${name}.java`, source(name, '')])),
  });
  expect((await stream(p, GLOB, { includesfile: 'in.txt' })).emitted).toEqual(['p/A.class', 'p/B.class']);
});

test('a linked root, a loop of links, and a destdir inside the sources', async (context) => {
  skipUnless(context, process.platform !== 'win32', 'it needs symbolic links');
  const p = project({
    'real/p/A.java': 'package p; class A { static final int K = 1; }',
    'real/p/B.java': 'package p; class B { int k = A.K; }',
  });
  fs.symlinkSync('real', p.at('src'));
  fs.symlinkSync('..', p.at('real/p/loop'));
  const count = async () => (await p.compile({ destdir: 'src/out' })).compiled.length;
  expect([await count(), await count()]).toEqual([2, 0]);
  p.write({ 'real/p/A.java': 'package p; class A { static final int K = 2; }' });
  expect(await count()).toBe(2);
  expect(p.list('real/out')).toEqual(['p/A.class', 'p/B.class']);
});

test('a source over the limit is refused unread', async () => {
  const p = project({ 'src/Big.java': '' });
  fs.truncateSync(p.at('src/Big.java'), 65 * 2 ** 20);
  const { diagnostics } = await logged(() => p.compile({ failonerror: false }));
  expect(diagnostics).toMatchObject([
    { file: p.at('src/Big.java'), message: expect.stringContaining('has 65 MiB, and the limit is 64 MiB') },
  ]);
});
