import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { beforeEach, expect, test, vi } from 'vitest';
import { writeAtomically } from '../../lib/system/write.ts';
import { project } from '../support/project.js';

// Only Windows refuses to replace a file that is open, so the refusal is staged.
const refusals = { left: 0 };
beforeEach(() => {
  const rename = fs.renameSync;
  const staged = vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    if (refusals.left-- > 0) throw Object.assign(new Error('operation not permitted'), { code: 'EPERM' });
    rename(from, to);
  });
  syncBuiltinESMExports();
  return () => {
    staged.mockRestore();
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
