import { expect, onTestFinished, test } from 'vitest';
import { artifact } from '../../scripts/support/downloads.js';
import { startOracle } from '../support/oracle.js';
import { ORACLE_FLAGS, randomWalk } from '../support/random-walk.js';
import { logged } from '../support/stream.js';

test.each([
  ['lombok', 12],
  ['team-lombok', 20],
])('random edits of the kind "%s" give what a clean build gives', async (kind, steps) => {
  const oracle = startOracle(undefined, { flags: ORACLE_FLAGS });
  onTestFinished(oracle.stop);
  const lombok = artifact('org.projectlombok:lombok:1.18.48');
  const totals = await logged(() => randomWalk({ kind, lombok, seed: 0, steps, oracle }));
  expect(totals.passing).toBeGreaterThan(steps / 3);
  expect(totals.compiled).toBeLessThan(totals.sources);
});
