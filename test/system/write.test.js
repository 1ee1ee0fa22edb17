import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { beforeEach, expect, test, vi } from 'vitest';
import { walk } from '../../lib/system/walk.ts';
import { writeAtomically } from '../../lib/system/write.ts';
import { project } from '../support/project.js';

// Only Windows refuses to replace a file that is open, so the refusal is staged.
const refusals = {};
beforeEach(() => {
  Object.assign(refusals, { left: 0, only: 'state' });
  const spies = ['renameSync', 'rmSync', 'readdirSync'].map((name) => {
    const real = fs[name];
    return vi.spyOn(fs, name).mockImplementation((...args) => {
      if (args.some((arg) => String(arg).endsWith(refusals.only)) && refusals.left-- > 0)
        throw Object.assign(new Error('operation not permitted'), { code: 'EPERM' });
      return real(...args);
    });
  });
  syncBuiltinESMExports();
  return () => {
    for (const spy of spies) spy.mockRestore();
    syncBuiltinESMExports();
  };
});

test('a file that another process reads for a moment is replaced after it', () => {
  const p = project({ state: 'old' });
  refusals.left = 3;
  writeAtomically(p.at('state'), 'new');
  expect([String(p.read('state')), p.list('.')]).toEqual(['new', ['state']]);
});

test('a lasting refusal is reported, and the old contents stay', () => {
  const p = project({ state: 'old' });
  refusals.left = Infinity;
  expect(() => writeAtomically(p.at('state'), 'new')).toThrow('operation not permitted');
  expect([String(p.read('state')), p.list('.')]).toEqual(['old', ['state']]);
});

test('a class that a scanner holds for a moment is replaced after it', async () => {
  const p = project({ 'src/A.java': 'class A {}' });
  await p.compile();
  refusals.only = 'A.class';
  refusals.left = 2;
  await p.write({ 'src/A.java': 'class A { int a; }' }).compile();
  expect([p.tree(), refusals.left <= 0]).toEqual([p.clean(), true]);
});

test('and removed after it', async () => {
  const p = project({ 'src/A.java': 'class A {}', 'src/B.java': 'class B {}' });
  await p.compile();
  p.remove('src/A.java');
  refusals.only = 'A.class';
  refusals.left = 2;
  await p.compile();
  expect([p.list(), refusals.left <= 0]).toEqual([['B.class'], true]);
});

test('a folder that Windows closes with EPERM is empty, as it is to javac', () => {
  const p = project({ 'a/closed/file': '', 'a/open/file': '' });
  refusals.only = 'closed';
  refusals.left = 1;
  expect(p.names(walk(p.at('a')))).toEqual(['a/open/file']);
});
