import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withHeader } from '../../lib/output/checked-file.ts';
import { decodeState, encodeState } from '../../lib/output/state.ts';
import { runJava } from '../support/jdks.js';
import { project } from '../support/project.js';
import { logged } from '../support/stream.js';

const OLD_B =
  'yv66vgAAAD0ACgoAAgADBwAEDAAFAAYBABBqYXZhL2xhbmcvT2JqZWN0AQAGPGluaXQ+AQADKClWBwAIAQABQgEABENvZGUAIAAHAAIAAAAAAAEAAAAFAAYAAQAJAAAAEQABAAEAAAAFKrcAAbEAAAAAAAA=';

const text = fc.string({ unit: 'binary' });
const record = fc.record(
  {
    info: fc.constant(null),
    module: text,
    declares: fc.array(text),
    outputs: fc.array(text.map((file) => ({ file, stamp: [1, 1797745763427.4736, 3, true, 'hash'] }))),
    facts: fc.uint8Array().map(Buffer.from),
  },
  { noNullPrototype: true },
);
const state = fc.record(
  { opaque: text, records: fc.array(fc.tuple(text, record)).map((entries) => new Map(entries)) },
  { noNullPrototype: true },
);

test('a state reads back as written', () => {
  fc.assert(
    fc.property(state, (value) => void expect(decodeState(encodeState(value))).toEqual(value)),
    { seed: 1 },
  );
});

test('any changed byte, and any cut, is noticed', () => {
  fc.assert(
    fc.property(state, fc.nat(), fc.integer({ min: 1, max: 255 }), (value, position, flip) => {
      const bytes = encodeState(value);
      const at = position % bytes.length;
      expect(decodeState(bytes.subarray(0, at))).toBeUndefined();
      bytes[at] ^= flip;
      expect(decodeState(bytes)).toBeUndefined();
    }),
    { seed: 1, numRuns: 500 },
  );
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
  p.write({ [`cache/${file}`]: withHeader(1, [Buffer.from(body)]), 'out/C.class': 'from Kotlin' });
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
