// What is made of Maven's report, for cases that no released plugin gives rise to, or that are too many to run.
import { expect, test } from 'vitest';
import { judgeFiltering } from '../../lib/maven/filtering.ts';
import { unknownParameters, whyUnsupported } from '../../lib/maven/known-parameters.ts';
import { parseRegex } from '../../lib/formats/patterns.ts';

const parameter = (name, hasValue) => ({ name, text: '', hasValue, children: [] });

test("a later plugin's parameter is named if it has a value, and a later major version is refused", () => {
  const children = [parameter('release', true), parameter('magic', true), parameter('unused', false)];
  const mojo = { version: '3.99.0', parameters: { children } };
  expect([unknownParameters(mojo), whyUnsupported(mojo, {})]).toEqual([['magic'], undefined]);
  expect(whyUnsupported({ ...mojo, version: '5.0.0' }, {})).toContain('maven-compiler-plugin 5.0.0');
});

test.each([
  ['${customer.name} and me@example.org', {}, false],
  ['${colour}', {}, true],
  ['a@b @colour@', {}, true],
  ['${colour}', { delimiters: ['@'] }, false],
  ['#{colour}', { delimiters: ['#{*}'] }, true],
  ['${project.version}', {}, true],
  ['${version}', {}, true],
  ['${later}', { hasFurtherProperties: true }, true],
  ['\\${customer}', { escapeString: '\\' }, true],
  ['café', {}, false],
  ['café', { encoding: '' }, true],
  [Buffer.from('café', 'latin1'), {}, true],
])('whether filtering may change %j, with %j', (text, more, expected) => {
  const settings = { delimiters: ['${*}', '@'], unfilteredExtensions: [], encoding: 'UTF-8', ...more };
  const names = { properties: ['colour'], getters: ['version'], files: [] };
  expect(judgeFiltering('page.html', Buffer.from(text), settings, names).changesFile).toBe(expected);
});

test("a regular expression matches whole names, and one in Java's own syntax is refused", () => {
  const matches = (pattern, name) => parseRegex(`%regex[${pattern}]`, true).test(name);
  expect([matches('a\\-b|c', 'a-b'), matches('a|c', 'ab'), matches('(?i)A', 'a')]).toEqual([true, false, true]);
  expect(() => parseRegex('%regex[\\Qa\\E]', true)).toThrow('not a regular expression that JavaScript understands');
});
