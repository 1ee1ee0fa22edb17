import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withHeader } from '../../lib/state/checked-file.ts';
import { decodeState, encodeState } from '../../lib/state/state-files.ts';
import { pipeTask, runGulp, withGulp } from '../support/gulp.js';
import { runJava } from '../support/jdks.js';
import { project } from '../support/project.js';
import { logged } from '../support/stream.js';

const OLD_B =
  'yv66vgAAAD0ACgoAAgADBwAEDAAFAAYBABBqYXZhL2xhbmcvT2JqZWN0AQAGPGluaXQ+AQADKClWBwAIAQABQgEABENvZGUAIAAHAAIAAAAAAAEAAAAFAAYAAQAJAAAAEQABAAEAAAAFKrcAAbEAAAAAAAA=';

const text = fc.string({ unit: 'binary' });
const record = fc.record(
  {
    module: text,
    declares: fc.array(text),
    outputs: fc.array(text.map((file) => ({ file, stamp: [1, 1797745763427.4736, 3, true, 'hash'] }))),
  },
  { noNullPrototype: true },
);
const stateAndFacts = fc
  .tuple(text, fc.uniqueArray(fc.tuple(text, record, fc.uint8Array()), { selector: ([file]) => file }))
  .map(([untracked, sources]) => [
    { untracked, records: new Map(sources) },
    new Map(sources.flatMap(([file, , bytes]) => (bytes.length > 0 ? [[file, Buffer.from(bytes)]] : []))),
  ]);

/** The bytes cut short, and with one changed. */
const damaged = (bytes, position, flip) => [
  bytes.subarray(0, position % bytes.length),
  bytes.map((byte, at) => (at === position % bytes.length ? byte ^ flip : byte)),
];

test('a state reads back as written', () => {
  fc.assert(
    fc.property(stateAndFacts, (value) => {
      const { index, facts } = encodeState(...value);
      const stored = decodeState(index, () => facts);
      expect([stored.state, stored.readFacts()]).toEqual(value);
    }),
    { seed: 1 },
  );
});

test('any changed byte, and any cut, is noticed', () => {
  fc.assert(
    fc.property(stateAndFacts, fc.nat(), fc.integer({ min: 1, max: 255 }), (value, position, flip) => {
      const { index, facts } = encodeState(...value);
      for (const bytes of damaged(index, position, flip)) expect(decodeState(bytes, () => facts)).toBeUndefined();
      for (const bytes of facts.length > 0 ? [...damaged(facts, position, flip), undefined] : [])
        expect(decodeState(index, () => bytes).readFacts()).toBeUndefined();
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ['an edit', (p) => p.write({ 'src/A.java': 'class A { static final int X = 2; }' })],
  ['a deletion', (p) => p.remove('src/C.java')],
  ['a new time stamp', (p) => p.date('src/C.java', '2001-01-01')],
])('with the facts damaged, %s compiles everything, once', async (_name, change) => {
  const p = project({
    'src/A.java': 'class A { static final int X = 1; }',
    'src/B.java': 'class B { int x = A.X; }',
    'src/C.java': 'class C {}',
  });
  // In processes of their own, as this one would remember the facts.
  withGulp(p, pipeTask({ destdir: 'out', cachedir: 'cache' }));
  await runGulp(p);
  p.write({ [`cache/${p.list('cache').find((file) => file.endsWith('.facts'))}`]: '{}' });
  change(p);
  expect((await runGulp(p)).output).toContain('Compiling everything: the build state is damaged');
  expect(p.tree()).toEqual(p.clean());
  p.write({ 'src/B.java': 'class B {}' });
  expect((await runGulp(p)).output).toContain('Compiled 1 of');
});

test.each(['state', 'outputs'])(
  'with the file "%s" damaged, everything is compiled and stale classes still go',
  async (name) => {
    const p = project({ 'src/A.java': 'class A {}', 'src/B.java': 'class B {}' });
    await p.compile({ cachedir: 'cache' });
    fs.truncateSync(
      p.at(
        'cache',
        p.list('cache').find((file) => file.includes(`/${name}`)),
      ),
      80,
    );
    p.remove('src/B.java');
    const { log, compiled } = await logged(() => p.compile({ cachedir: 'cache' }));
    expect(log.info[0]).toMatch(/^Compiling everything: the build state is damaged/);
    expect([compiled.length, p.list()]).toEqual([1, ['A.class']]);
  },
);

// Users have this on disk. Never change the folder's name or the text to make the test pass.
test('a ledger of format 1 is found and understood', async () => {
  const ledger =
    'gulp-ant-javac 1 i004vCtjGJhDZ-gEFIHHF3EfXYo\n[{"kind":"file","source":"../src/Gone.java","task":"t","options":"o","outputs":["Gone.class"]}]';
  const p = project({
    'src/A.java': 'class A {}',
    'out/Gone.class': '',
    'out/Foreign.class': '',
    'cache/828958f06f32fa9d/outputs': ledger,
  });
  expect(p.names((await p.compile({ cachedir: 'cache' })).removed)).toEqual(['out/Gone.class']);
  expect(p.list()).toEqual(['A.class', 'Foreign.class']);
});

test('a state of format 1 still tells our outputs from files written over them', async () => {
  const p = project({ 'src/A.java': 'class A {}', 'src/B.java': 'class B {}', 'src/C.java': 'class C {}' });
  await p.compile({ cachedir: 'cache' });
  const stored = fs.readFileSync(new URL('../cases/state-1.txt', import.meta.url), 'utf8').trimEnd();
  const body = stored.replace(/"\{dir\}([^"]*)"/g, (_, name) => JSON.stringify(p.at(name)));
  const file = p.list('cache').find((name) => name.includes('/state-'));
  p.write({ [`cache/${file}`]: withHeader(1, Buffer.from(body)), 'out/C.class': 'from Kotlin' });
  // As that release wrote it.
  p.write({ 'out/B.class': Buffer.from(OLD_B, 'base64') });
  ['src/B.java', 'src/C.java'].forEach(p.remove);
  const { compiled, removed } = await logged(() => p.compile({ cachedir: 'cache' }));
  expect([compiled, removed].map(p.names)).toEqual([['src/A.java'], ['out/B.class']]);
  expect(p.list()).toEqual(['A.class', 'C.class']);
});

test('a project that is copied with its cache knows its outputs, and leaves the original alone', async () => {
  const [p, copy] = [project({ 'src/A.java': 'class A {}', 'src/B.java': 'class B {}' }), project()];
  await p.compile();
  fs.cpSync(p.dir, copy.dir, { recursive: true });
  copy.remove('src/B.java');
  await copy.compile();
  expect([copy.list(), p.list()]).toEqual([['A.class'], ['A.class', 'B.class']]);
});

test.each([8, 11])('a placeholder fits release %i, and loads', async (release) => {
  const name = `p.é.${'long'.repeat(30)}.${'longer'.repeat(30)}`;
  const p = project({
    'src/info/package-info.java': `package ${name};`,
    'src/Main.java': `public class Main { public static void main(String[] a) throws Exception { System.out.print(Class.forName("${name}.package-info").isInterface()); } }`,
  });
  await logged(() => p.compile({ release }));
  expect(p.read(`out/${name.replaceAll('.', '/')}/package-info.class`).readUInt16BE(6)).toBe(44 + release);
  expect(runJava(['-cp', 'out', 'Main'], p.dir)).toBe('true');
});
