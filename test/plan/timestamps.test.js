import { expect, test } from 'vitest';
import { staleByTimestamps } from '../../lib/plan/timestamps.ts';
import { sourceOf } from '../support/plans.ts';

/** Each source was written at time 5. */
const stale = (classTimes, more) =>
  Object.fromEntries(
    staleByTimestamps({
      sources: Object.keys(classTimes).map((path) => ({ ...sourceOf(path, '', 5), path, ...more })),
      sourcepath: [],
      classTimes: new Map(Object.entries(classTimes)),
    }),
  );

test('a source is stale when its class is missing or older', () => {
  expect(stale({ older: 4, same: 5, newer: 6, gone: 'missing' })).toEqual({
    older: 'is newer than its class',
    gone: 'has no class',
  });
});

test('a source that yields no class is compiled only along with another', () => {
  expect(stale({ empty: 'yields none', other: 6 })).toEqual({});
  expect(Object.keys(stale({ empty: 'yields none', other: 4 }))).toEqual(['empty', 'other']);
});

test('times say nothing about a source that a plugin changed', () => {
  expect(stale({ A: 6 }, { inMemory: true })).toEqual({ A: 'was made or changed in memory' });
});
