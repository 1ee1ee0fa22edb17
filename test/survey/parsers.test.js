import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expandBraces } from '../../lib/survey/sources/braces.ts';
import { packageOf, typesOf } from '../../lib/formats/outline.ts';
import { matchesPattern, parsePattern } from '../../lib/formats/patterns.ts';

describe('the package line', () => {
  test.each([
    ['class A {}', ''],
    ['import a.b; class A { String s = "package x;"; }', ''],
    ['@A(value = {"package x;", "\\")"}, c = B.class) @a.C package p.q;', 'p.q'],
    ['@A("""\n package x; " \n""") package p;', 'p'],
    ['// \\u000a package p;', 'p'],
    ['// \\\\u000a package p;', null],
    ['module a.b { exports c; }', ''],
    ['/* only a comment */', null],
    ['', null],
  ])('%j', (source, name) => expect(packageOf(source)).toBe(name));

  test('is found whatever lies between its words, and however they are escaped', () => {
    const gap = fc.array(
      fc.constantFrom(' ', '\n', '\r', '\r\n', '\t', '\f', '/* package no; */', '/***/', '// package no;\n', '// "\r'),
      { minLength: 1 },
    );
    const name = fc.array(fc.constantFrom('a', 'b1', '_c', '$d', 'é', '包', 'record', '𝒳'), { minLength: 1 });
    const escape = (char) => `\\uu${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
    fc.assert(
      fc.property(name, fc.infiniteStream(gap), fc.infiniteStream(fc.boolean()), (parts, gaps, escapes) => {
        const words = ['package', ...parts.flatMap((part) => ['.', part]).slice(1), ';', 'class A {}'];
        const text = words.map((word) => gaps.next().value.join('') + word).join('');
        expect(packageOf(text.replace(/[^]/g, (char) => (escapes.next().value ? escape(char) : char)))).toBe(
          parts.join('.'),
        );
      }),
      { seed: 1 },
    );
  });
});

test.each([
  ['package p; import a.*;', null],
  [
    '@A(B.class) class A { class In {} } enum E {} @interface T {} record R(int x) {} sealed interface I {}',
    ['A', 'E', 'T', 'R', 'I'],
  ],
  ["class A extends record implements B { char c = '}'; class In {} }", ['A']],
  ['nonsense', []],
  ['/* never closed', []],
])('the types of %j', (source, types) => expect(typesOf(source)).toEqual(types));

describe('patterns', () => {
  const matches = (pattern, name) => matchesPattern(parsePattern(pattern), name.split('/'));

  test('agree with a regular expression', () => {
    const joined = (...units) =>
      fc.array(fc.string({ unit: fc.constantFrom(...units), minLength: 1, maxLength: 3 }), {
        minLength: 1,
        maxLength: 4,
      });
    let matched = 0;
    fc.assert(
      fc.property(joined('a', 'b', '*', '*', '?'), joined('a', 'b'), (pattern, name) => {
        const parts = pattern.map((part) =>
          part === '**' ? '([^/]+/)*' : `${part.replaceAll('*', '[^/]*').replaceAll('?', '[^/]')}/`,
        );
        const expected = new RegExp(`^${parts.join('')}$`).test(`${name.join('/')}/`);
        matched += Number(expected);
        expect(matches(pattern.join('/'), name.join('/'))).toBe(expected);
      }),
      { seed: 1, numRuns: 3000 },
    );
    expect(matched).toBeGreaterThan(100);
  });

  test.each(['/a/A.java', './a/A.java', '../a/A.java', 'a'])('%s selects nothing', (pattern) =>
    expect(matches(pattern, 'a/A.java')).toBe(false),
  );

  test('many wildcards take no time', () =>
    expect(matches(`${'**/'.repeat(50)}${'*a'.repeat(50)}b`, `${'a/'.repeat(60)}${'a'.repeat(200)}`)).toBe(false));
});

describe('braces', () => {
  test('nest, repeat and may be empty, the leftmost varying fastest', () => {
    expect(expandBraces('{a,b{1,2}}/{x,},y')).toEqual(['a/x,y', 'b1/x,y', 'b2/x,y', 'a/,y', 'b1/,y', 'b2/,y']);
  });

  test.each([
    ['a{b', 'never closed'],
    ['{a,b}'.repeat(60), 'more than 10000 paths'],
    ['{'.repeat(100_000), 'more than 1000 brace groups'],
  ])('are refused (%#)', (text, message) => expect(() => expandBraces(text)).toThrow(message));
});
