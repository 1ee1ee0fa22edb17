import { expect, test } from 'vitest';
import { randomSwaps } from '../support/random-swaps.js';
import { logged } from '../support/stream.js';

// SWAP_SEEDS=20 runs that many seeds, for a long check.
const SEEDS = Array.from({ length: Number(process.env.SWAP_SEEDS ?? 1) }, (_, index) => index + 1);

test.each(SEEDS)('after random edits, a server answers as a fresh start does (seed %i)', async (seed) => {
  const totals = await logged(() => randomSwaps({ seed, steps: 60 }));
  // The walk proves something only if it meets both remedies.
  expect(totals.swapped).toBeGreaterThan(5);
  expect(totals.restarted).toBeGreaterThan(5);
});
