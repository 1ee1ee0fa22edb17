import { expect, onTestFinished, test } from 'vitest';
import { artifact } from '../../scripts/support/downloads.js';
import { startOracle } from '../support/oracle.js';
import { ORACLE_FLAGS, randomWalk } from '../support/random-walk.js';
import { logged } from '../support/stream.js';

test('random edits to the members that Lombok adds, and to their users, give what a clean build gives', async () => {
  const oracle = startOracle(undefined, { flags: ORACLE_FLAGS });
  onTestFinished(oracle.stop);
  const lombok = artifact('org.projectlombok:lombok:1.18.48');
  const totals = await logged(() => randomWalk({ kind: 'lombok', lombok, seed: 0, steps: 12, oracle }));
  expect(totals.passing).toBeGreaterThan(4);
  expect(totals.compiled).toBeLessThan(totals.sources);
});
