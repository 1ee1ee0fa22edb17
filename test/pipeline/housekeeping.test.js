import fs from 'node:fs';
import os from 'node:os';
import { describe, expect, test } from 'vitest';
import { CheckedFiles, withHeader } from '../../lib/state/checked-file.ts';
import { keyOf } from '../../lib/system/hash.ts';
import { withProcessScratch } from '../../lib/system/scratch.ts';
import { start } from '../support/gulp.js';
import { project } from '../support/project.js';

describe('a scan of the top folder', () => {
  const FILES = {
    'shop/Cart.java': 'package shop; class Cart {}',
    'node_modules/pkg/java/Own.java': 'class Own {}',
    'web/node_modules/Deep.java': 'class Deep {}',
  };

  test.each([
    [{}, ['shop/Cart.java']],
    [{ includes: '**/*.java' }, ['shop/Cart.java']],
    [{ includes: ['shop/', 'node_modules/pkg/'] }, ['node_modules/pkg/java/Own.java', 'shop/Cart.java']],
    [{ srcdir: ['.', 'node_modules/pkg/java'] }, ['node_modules/pkg/java/Own.java', 'shop/Cart.java']],
    [{ defaultexcludes: false }, Object.keys(FILES).sort()],
  ])('with %j enters node_modules only if asked to', async (options, compiled) => {
    const p = project(FILES);
    expect(p.names((await p.compile({ srcdir: '.', ...options })).compiled)).toEqual(compiled);
  });
});

test('the files of hundreds of tasks stay decoded, but not without bound', () => {
  const p = project();
  const files = new CheckedFiles();
  const decodesOfSecondPass = (count, size) => {
    const names = Array.from({ length: count }, (_, index) => p.at(`${size}-${index}`));
    for (const name of names) files.write(name, 'value', withHeader(1, Buffer.alloc(size)));
    return names.filter((name) => files.read(name, () => undefined) === undefined).length;
  };
  expect(decodesOfSecondPass(300, 100)).toBe(0);
  expect(decodesOfSecondPass(3, 25 * 2 ** 20)).toBe(1);
});

test('the time of a build with other options is forgotten after a month', async () => {
  const [old, recent] = ['0', '1'].map((digit) => `cache/built/${digit.repeat(16)}`);
  const p = project({ 'src/A.java': 'class A {}', [old]: '', [recent]: '', 'cache/built/notes.txt': '' });
  for (const file of [old, 'cache/built/notes.txt']) p.date(file, Date.now() - 31 * 864e5);
  p.date(recent, Date.now() - 29 * 864e5);
  await p.compile({ cachedir: 'cache' });
  expect([old, recent, 'cache/built/notes.txt'].map(p.has)).toEqual([false, true, true]);
});

test("a killed process's scratch folder is removed by the next, and no other is", async () => {
  const dead = start(process.execPath, ['-e', '']);
  await dead.ended;
  const host = keyOf(os.hostname());
  const kept = [`${host}.${process.pid}.living`, `${keyOf('elsewhere')}.${dead.pid}.remote`, 'extension.jar'];
  const p = project(Object.fromEntries([...kept, `${host}.${dead.pid}.killed`].map((name) => [`${name}/report`, ''])));
  await withProcessScratch(p.dir, async () => undefined);
  expect(fs.readdirSync(p.dir).sort()).toEqual(kept.sort());
});
