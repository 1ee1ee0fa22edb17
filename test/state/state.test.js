import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeState, encodeState } from '../../lib/state/snapshot.ts';
import { pipeTask, runGulp, withGulp } from '../support/gulp.js';
import { runJava } from '../support/jdks.js';
import { project } from '../support/project.js';
import { noInputs } from '../../lib/model/inputs.ts';
import { logged } from '../support/stream.js';

const AS_THEY_ARE = { encode: String, decode: String };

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
    { untracked, inputs: noInputs(), shared: [], records: new Map(sources) },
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
      const { index, facts } = encodeState(...value, AS_THEY_ARE);
      const stored = decodeState(index, () => facts, AS_THEY_ARE);
      expect([stored.state, stored.readFacts()]).toEqual(value);
    }),
    { seed: 1 },
  );
});

test('any changed byte, and any cut, is noticed', () => {
  fc.assert(
    fc.property(stateAndFacts, fc.nat(), fc.integer({ min: 1, max: 255 }), (value, position, flip) => {
      const { index, facts } = encodeState(...value, AS_THEY_ARE);
      for (const bytes of damaged(index, position, flip))
        expect(decodeState(bytes, () => facts, AS_THEY_ARE)).toBeUndefined();
      for (const bytes of facts.length > 0 ? [...damaged(facts, position, flip), undefined] : [])
        expect(decodeState(index, () => bytes, AS_THEY_ARE).readFacts()).toBeUndefined();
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
