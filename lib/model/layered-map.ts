// An edit changes a few of thousands of records, and each stage wants a map with its own changes. Copying costs
// milliseconds each time, so the maps share one base. No map that is handed in here may be changed afterwards.

/** With more changes than this, they are folded into a new base. */
const MAX_CHANGES = 256;

/** Undefined stands for an entry that is gone. */
type Changes<Value> = Iterable<readonly [key: string, value: Value | undefined]>;
type Predicate<Value> = (value: Value) => unknown;

class LayeredMap<Value extends object> implements ReadonlyMap<string, Value> {
  readonly base: ReadonlyMap<string, Value>;
  readonly changes: ReadonlyMap<string, Value | undefined>;
  readonly size: number;

  constructor(base: ReadonlyMap<string, Value>, changes: ReadonlyMap<string, Value | undefined>) {
    this.base = base;
    this.changes = changes;
    this.size = [...changes].reduce((size, [key, value]) => size + (value ? 1 : 0) - Number(base.has(key)), base.size);
  }

  get(key: string): Value | undefined {
    return this.changes.has(key) ? this.changes.get(key) : this.base.get(key);
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  forEach(visit: (value: Value, key: string, map: ReadonlyMap<string, Value>) => void): void {
    const { base, changes } = this;
    base.forEach((old, key) => {
      const value = changes.has(key) ? changes.get(key) : old;
      if (value) visit(value, key, this);
    });
    changes.forEach((value, key) => value && !base.has(key) && visit(value, key, this));
  }

  entries(): MapIterator<[string, Value]> {
    return this.listed((value, key): [string, Value] => [key, value]);
  }

  keys(): MapIterator<string> {
    return this.listed((_value, key) => key);
  }

  values(): MapIterator<Value> {
    return this.listed((value) => value);
  }

  [Symbol.iterator](): MapIterator<[string, Value]> {
    return this.entries();
  }

  /** An array's iterator is much quicker than a generator. */
  private listed<Item>(pick: (value: Value, key: string) => Item): MapIterator<Item> {
    const items: Item[] = [];
    this.forEach((value, key) => items.push(pick(value, key)));
    return items.values();
  }
}

const layersOf = <Value extends object>(map: ReadonlyMap<string, Value>): LayeredMap<Value> =>
  map instanceof LayeredMap ? (map as LayeredMap<Value>) : new LayeredMap<Value>(map, new Map());

/** The map with these entries set or removed. */
export function withChanges<Value extends object>(
  map: ReadonlyMap<string, Value>,
  more: Changes<Value>,
): ReadonlyMap<string, Value> {
  const { base, changes: earlier } = layersOf(map);
  const changes = new Map([...earlier, ...more]);
  const layered = new LayeredMap(base, changes);
  return changes.size > MAX_CHANGES ? new Map(layered) : layered;
}

export const without = <Value extends object>(
  map: ReadonlyMap<string, Value>,
  keys: Iterable<string>,
): ReadonlyMap<string, Value> =>
  withChanges(
    map,
    [...keys].map((key) => [key, undefined]),
  );

/** The keys whose values are not the very same object in both maps. */
export function changedKeys<Value extends object>(
  a: ReadonlyMap<string, Value>,
  b: ReadonlyMap<string, Value>,
): string[] {
  const [first, second] = [layersOf(a), layersOf(b)];
  const candidates =
    first.base === second.base ? [...first.changes.keys(), ...second.changes.keys()] : [...a.keys(), ...b.keys()];
  return [...new Set(candidates.filter((key) => a.get(key) !== b.get(key)))];
}

const found = new WeakMap<object, WeakMap<object, readonly string[]>>();

/** The keys whose values pass. The base is searched once for each `test`, which should therefore be a constant. */
export function keysWhere<Value extends object>(map: ReadonlyMap<string, Value>, test: Predicate<Value>): string[] {
  const { base, changes } = layersOf(map);
  const passing = (part: ReadonlyMap<string, Value | undefined>): string[] => {
    const keys: string[] = [];
    part.forEach((value, key) => value && test(value) && keys.push(key));
    return keys;
  };
  const byTest = found.get(base) ?? new WeakMap<object, readonly string[]>();
  const inBase = byTest.get(test) ?? passing(base);
  found.set(base, byTest.set(test, inBase));
  return [...inBase.filter((key) => !changes.has(key)), ...passing(changes)];
}
