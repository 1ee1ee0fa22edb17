import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changedKeys, keysWhere, withChanges } from '../../lib/model/layered-map.ts';

const isEven = ({ n }) => n % 2 === 0;
const sorted = (items) => [...items].sort();

test('after any series of changes, a layered map holds what a plain one does, and the earlier ones are as they were', () => {
  const change = fc.tuple(fc.nat(600).map(String), fc.option(fc.record({ n: fc.nat(9) }), { nil: undefined, freq: 3 }));
  // Long lists pass the limit at which the layers are folded.
  const steps = fc.array(fc.array(change, { maxLength: 200, size: 'max' }), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(steps, (all) => {
      const versions = [[new Map(), new Map()]];
      for (const changes of all) {
        const [layered, plain] = [versions.at(-1)[0], new Map(versions.at(-1)[1])];
        for (const [key, value] of changes) if (!(value && plain.set(key, value))) plain.delete(key);
        versions.push([withChanges(layered, changes), plain]);
      }
      const [last, lastPlain] = versions.at(-1);
      for (const [layered, plain] of versions) {
        const keys = sorted(new Set([...plain.keys(), ...lastPlain.keys()]));
        expect([layered.size, sorted(layered.keys())]).toEqual([plain.size, sorted(plain.keys())]);
        expect(keys.filter((key) => layered.get(key) !== plain.get(key))).toEqual([]);
        expect(sorted(keysWhere(layered, isEven))).toEqual(
          keys.filter((key) => plain.has(key) && isEven(plain.get(key))),
        );
        expect(sorted(changedKeys(layered, last))).toEqual(keys.filter((key) => plain.get(key) !== lastPlain.get(key)));
      }
    }),
    { seed: 1, numRuns: 50 },
  );
});
