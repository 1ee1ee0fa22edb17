import { expect, onTestFinished, test } from 'vitest';
import { SHORT_RUN, startOracle } from '../support/oracle.js';
import { ORACLE_FLAGS, randomWalk } from '../support/random-walk.js';
import { logged } from '../support/stream.js';

test.each([[1], [2], [4, []]])(
  'random edits always give what a clean build gives (seed %i)',
  async (seed, processors) => {
    const oracle = startOracle(undefined, { flags: SHORT_RUN });
    onTestFinished(oracle.stop);
    const totals = await logged(() => randomWalk({ seed, steps: 80, oracle, processors }));
    // The walk proves something only if it meets all kinds of step.
    expect(totals.passing).toBeGreaterThan(15);
    expect(totals.passing).toBeLessThan(75);
    expect(totals.spreading).toBeGreaterThan(0);
    expect(totals.compiled).toBeLessThan(totals.sources / 2);
  },
);

test.each([
  ['generated', 0, 20],
  ['jars', 0, 25],
  ['jars', 1, 25],
  ['routes', 0, 25],
  ['team', 0, 40],
])('so do random edits of the kind "%s" (seed %i)', async (kind, seed, steps) => {
  const oracle = startOracle(undefined, { flags: ORACLE_FLAGS });
  onTestFinished(oracle.stop);
  const totals = await logged(() => randomWalk({ kind, seed, steps, oracle }));
  expect(totals.passing).toBeGreaterThan(steps / 3);
  expect(totals.compiled).toBeLessThan(totals.sources);
});
