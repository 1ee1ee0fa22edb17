import { expect, test } from 'vitest';
import { partialPlan, runsProcessors } from '../../lib/model/plan.ts';
import { climb } from '../../lib/plan/ladder.ts';
import { processingOf } from '../support/plans.ts';

const alone = partialPlan(new Map(), new Map(), undefined);
const withProcessors = partialPlan(new Map(), new Map(), processingOf([]));

test('a need that is met leaves the plan as it is, so a build never climbs down', () => {
  const high = climb(withProcessors, { rung: 'all sources', reason: 'first' });
  expect(climb(high, { rung: 'processors', reason: 'second' })).toBe(high);
  expect(climb(high, { rung: 'sources' })).toBe(high);
  expect(climb(high, { rung: 'full build', reason: 'third' })).toEqual({ kind: 'full', reason: 'third' });
});

test('with processors, a need for sources leads to all sources, on which they run', () => {
  const plans = [alone, withProcessors].map((plan) => climb(plan, { rung: 'sources' }));
  expect(plans.map((plan) => [plan.neighbours.rung, runsProcessors(plan)])).toEqual([
    ['sources', false],
    ['all sources', true],
  ]);
});

test('processors that start to run keep the process-only sources, and their reason outlasts a silent climb', () => {
  const asSource = new Set(['A.java']);
  const running = climb(
    { ...withProcessors, neighbours: { rung: 'class files', asSource } },
    { rung: 'processors', reason: 'why' },
  );
  expect(running.neighbours).toEqual({ rung: 'processors', asSource });
  expect(climb(running, { rung: 'all sources' }).reason).toBe('why');
});
