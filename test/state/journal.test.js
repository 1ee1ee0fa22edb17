import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { noInputs } from '../../lib/model/inputs.ts';
import { encodeDelta, replay } from '../../lib/state/journal.ts';
import { pipeTask, runGulp, withGulp } from '../support/gulp.js';
import { project } from '../support/project.js';

const CODEC = { encode: (file) => `<${file}`, decode: (name) => name.slice(1) };

test('any series of states reads back from its journal', () => {
  const key = fc.constantFrom('a', 'b', 'constructor', '__proto__', 'é\n');
  const word = fc.string({ unit: 'grapheme' });
  const table = (value) =>
    fc.dictionary(key, value, { noNullPrototype: false }).map((each) => Object.assign(Object.create(null), each));
  const outputs = fc.array(
    key.map((file) => ({ file, stamp: [1, 2.5, 3, true, 'hash'] })),
    { maxLength: 2 },
  );
  const step = fc.record({
    sources: fc.array(fc.tuple(key, fc.option(fc.tuple(outputs, fc.option(word))))),
    shared: outputs,
    untracked: fc.option(word, { nil: undefined }),
    library: table(word),
    jars: table(fc.array(key).map((linked) => ({ linked, rule: '' }))),
    classpath: fc.array(fc.tuple(key, word)),
  });
  fc.assert(
    fc.property(fc.array(step, { minLength: 1 }), (steps) => {
      const first = [{ inputs: noInputs(), records: new Map(), shared: [] }, new Map()];
      let last = first;
      const lines = steps.map(({ sources, shared, untracked, ...inputs }) => {
        const [records, facts] = [new Map(last[0].records), new Map(last[1])];
        for (const [file, made] of sources) {
          facts.delete(file);
          if (!made) records.delete(file);
          else records.set(file, { declares: [], outputs: made[0] });
          if (made && made[1] !== null) facts.set(file, Buffer.from(made[1]));
        }
        const before = last;
        last = [{ inputs: { ...noInputs(), ...inputs }, records, shared, untracked }, facts];
        return encodeDelta(before, last, CODEC).slice(0, -1);
      });
      expect(lines.join('')).not.toContain('\n');
      const { state, readFacts } = replay({ state: first[0], readFacts: () => first[1] }, lines, CODEC);
      expect([{ ...state, records: new Map(state.records) }, new Map(readFacts())]).toEqual(last);
    }),
    { seed: 1 },
  );
});

describe('in a project of a hundred sources', () => {
  const OPTIONS = { destdir: 'out', cachedir: 'cache' };
  const constant = (value) => ({ 'src/A.java': `class A { static final int K = ${value}; }` });
  const cacheFile = (p, ending) => `cache/${p.list('cache').find((name) => ending.test(name))}`;
  const journal = (p) => cacheFile(p, /\.journal$/);

  async function edited() {
    const others = Array.from({ length: 98 }, (_, n) => [`src/C${n}.java`, `class C${n} {}`]);
    const p = project({ ...Object.fromEntries(others), ...constant(0), 'src/B.java': 'class B { int k = A.K; }' });
    withGulp(p, pipeTask(OPTIONS));
    // The second run finds all stamps settled.
    await p.compile(OPTIONS);
    await runGulp(p);
    await p.write(constant(1)).compile(OPTIONS);
    return p;
  }

  test('an edit is appended, every process sees it, and the journal stays short', async () => {
    const p = await edited();
    const snapshot = () => [/state-\w+$/, /\.facts$/].map((ending) => p.read(cacheFile(p, ending)));
    const sizes = [];
    let rewrites = 0;
    for (let value = 2; value < 20; value++) {
      const before = snapshot();
      p.write(constant(value));
      if (value % 6 === 0) expect((await runGulp(p)).output).toContain('Compiled 2 of 100');
      else expect((await p.compile(OPTIONS)).compiled).toHaveLength(2);
      rewrites += Number(!before[0].equals(snapshot()[0]));
      sizes.push(p.has(journal(p)) ? p.read(journal(p)).length : 0);
    }
    expect(p.tree()).toEqual(p.clean());
    expect([rewrites > 0, rewrites < 6]).toEqual([true, true]);
    expect(Math.max(...sizes)).toBeLessThan(Buffer.concat(snapshot()).length / 4);
  });

  test.each([
    ['cut short by a kill', (bytes) => bytes.subarray(0, -20), 'Compiled 2 of 100'],
    ['lost', () => '', 'Compiled 2 of 100'],
    ['damaged', (bytes) => bytes.fill(48, bytes.length - 30, bytes.length - 20), 'the build state is damaged'],
  ])('with the journal %s, an edit that is taken back is noticed', async (_name, change, message) => {
    const p = await edited();
    fs.writeFileSync(p.at(journal(p)), change(p.read(journal(p))));
    expect((await runGulp(p.write(constant(0)))).output).toContain(message);
    expect(p.tree()).toEqual(p.clean());
    expect((await runGulp(p.write(constant(2)))).output).toContain('Compiled 2 of 100');
    expect((await runGulp(p)).output).toContain('Compiled 0 of 100');
  });
});
