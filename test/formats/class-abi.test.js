import { expect, test } from 'vitest';
import { classAbiHash } from '../../lib/formats/class-abi.ts';
import { digest, project } from '../support/project.js';

const BASE = `import java.lang.annotation.*;
  @Target({ElementType.TYPE_USE, ElementType.METHOD}) @interface T { String[] value() default {"d"}; ElementType e() default ElementType.FIELD; }
  record R(@T("r") int x, long y) {}
  sealed class A<X> permits A.In {
    static final long K = 1L; private int hidden;
    final class In extends A<String> {}
    @T(value = "m", e = ElementType.TYPE) java.util.List<@T("t") X> f(int count) throws Exception { /*body*/ return null; }
  }`;

async function hashes(text) {
  const p = project({ 'src/A.java': text });
  await p.compile({ debug: true });
  const apis = p.list().map((name) => classAbiHash(p.read(`out/${name}`)));
  return { api: apis.filter(Boolean).join(), bytes: digest(JSON.stringify(p.tree())) };
}

test('a body edit, which renumbers every constant, keeps the hash', async () => {
  const body =
    'assert count > 0; double d = 2.5; Runnable r = () -> System.out.println("x" + d); class L {} new Object() {};';
  const [before, after] = [await hashes(BASE), await hashes(BASE.replace('/*body*/', body))];
  expect(after.api).toBe(before.api);
  expect(after.bytes).not.toBe(before.bytes);
});

test.each([
  ['1L', '2L'],
  ['hidden', 'other'],
  ['{"d"}', '{"e"}'],
  ['"m"', '"n"'],
  ['"t"', '"u"'],
  ['"r"', '"s"'],
  ['ElementType.TYPE)', 'ElementType.METHOD)'],
  ['throws Exception', 'throws Error'],
  ['int count', 'int size'],
  [') X>', ') String>'],
  ['final class In', 'static final class In'],
])('changing %s to %s changes it', async (from, to) => {
  expect((await hashes(BASE.replace(from, to))).api).not.toBe((await hashes(BASE)).api);
});

test('a class file that is cut short has another hash', async () => {
  const p = project({ 'src/A.java': 'class A { Runnable r = () -> {}; class In {} }' });
  await p.compile();
  const bytes = p.read('out/A.class');
  for (let length = 0; length < bytes.length; length++)
    expect(classAbiHash(bytes.subarray(0, length))).not.toBe(classAbiHash(bytes));
});

test('what is no class file is hashed whole', () => {
  expect(classAbiHash(Buffer.from('one'))).not.toBe(classAbiHash(Buffer.from('two')));
});
