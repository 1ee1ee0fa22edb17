import { expect, test } from 'vitest';
import { artifact } from '../../scripts/support/downloads.js';
import { runJava } from '../support/jdks.js';
import { project } from '../support/project.js';
import { logged, stream } from '../support/stream.js';

const main = (body) => ({
  'my src/p/Main.java': `package p;\npublic class Main {\n  public static void main(String[] a) { ${body} }\n}\n`,
});
// Enough of them to need an argument file.
const MANY = Object.fromEntries(
  [...Array(120).keys()].map((n) => [`my src/p/C${n}.java`, `package p; class C${n} { static String s = "é${n}"; }`]),
);

test.each([
  ['the command', () => ({})],
  ['its jar', () => ({ executable: artifact('org.eclipse.jdt:ecj:3.42.0'), memoryMaximumSize: '256m', target: 11 })],
])('ecj, as %s, compiles stale sources and reports errors', async (_name, how) => {
  const p = project({ ...MANY, ...main('System.out.print(C7.s.length());') });
  const run = () => logged(() => stream(p, 'my src/**/*.java', { compiler: 'ecj', destdir: 'out', ...how() }));
  expect((await run()).emitted).toHaveLength(121);
  expect([runJava(['-cp', 'out', 'p.Main'], p.dir), p.read('out/p/Main.class').readUInt16BE(6)]).toEqual([
    '2',
    how().target ? 55 : 61,
  ]);
  expect((await run()).compiled).toEqual([]);

  p.write(main('nope();'));
  expect(await run()).toMatchObject({
    compiled: [p.at('my src/p/Main.java')],
    diagnostics: [
      { severity: 'error', file: p.at('my src/p/Main.java'), line: 3, message: expect.stringContaining('nope') },
    ],
  });
});
