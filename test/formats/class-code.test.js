import { expect, test } from 'vitest';
import { readMethodCode } from '../../lib/formats/class-code.ts';
import { project } from '../support/project.js';

const BASE = `import java.util.*; import java.util.function.*;
  class A {
    static Object filler() { return new Object[] { /*filler*/ }; }
    static Object f(int n, List<String> list) {
      String text = "text";
      switch (n) { case 1: n += 1000; break; case 2: n--; break; case 3: n = 70000; break; default: n = 9; }
      switch (n) { case 10: return 2.5; case 5000: return 6L; }
      try { list.clear(); } catch (IllegalStateException e) { return new int[n][3]; }
      Function<String, Object> function = String::trim;
      while (n > 4) n -= text.length();
      return "n is " + n + function.apply(text) + Map.class;
    }
  }`;
const F = 'f(ILjava/util/List;)Ljava/lang/Object;';

async function codeOf(text) {
  const p = project({ 'src/A.java': text });
  await p.compile({ debug: true });
  return readMethodCode(p.read('out/A.class'));
}

test("moving a method's lines, constants and bootstrap methods is no change to it", async () => {
  // The constants push "text" beyond the reach of the short instruction, which moves all jumps and the switches' padding.
  const filler = Array.from({ length: 300 }, (_, index) => `"word ${index}"\n`).join();
  const moved = BASE.replace('/*filler*/', `${filler}, "at " + System.nanoTime()`).replaceAll('function', 'renamed');
  const [before, after] = [await codeOf(BASE), await codeOf(moved.replace('util.renamed', 'util.function'))];
  expect([...before.keys()].filter((name) => before.get(name) !== after.get(name))).toEqual([
    'filler()Ljava/lang/Object;',
  ]);
});

test.each([
  ['"text"', '"word"'],
  ['1000;', '1001;'],
  ['70000', '70001'],
  ['n = 9', 'n = 8'],
  ['case 5000', 'case 5001'],
  ['case 1: n += 1000; break; case 2:', 'case 2: n += 1000; break; case 1:'],
  ['2.5', '3.5'],
  ['IllegalState', 'IllegalArgument'],
  ['[n][3]', '[n][3][]'],
  ['String::trim', 'String::strip'],
  ['n > 4', 'n >= 4'],
  ['"n is "', '"n was "'],
  ['Map.class', 'Set.class'],
])('changing %s to %s is one', async (from, to) => {
  expect((await codeOf(BASE.replace(from, to))).get(F)).not.toBe((await codeOf(BASE)).get(F));
});
