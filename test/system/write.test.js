import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { writeAtomically } from '../../lib/system/write.ts';
import { project } from '../support/project.js';

// Only Windows refuses to replace a file that is open, so the refusal is staged.
const refusals = vi.hoisted(() => ({ left: 0 }));
vi.mock('node:fs', async (original) => ({
  ...(await original()),
  renameSync(from, to) {
    if (refusals.left-- > 0) throw Object.assign(new Error('operation not permitted'), { code: 'EPERM' });
    fs.renameSync(from, to);
  },
}));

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
