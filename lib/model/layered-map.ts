// An edit changes a few of thousands of records, and each stage wants a map with its own changes. Copying costs
// milliseconds each time, so the maps share one base. No map that is handed in here may be changed afterwards.

/** A map with more changes than this is copied into a new base. */
const MAX_CHANGES = 256;

type ByKey<Value> = ReadonlyMap<string, Value>;
/** Entries to set in a map. The value undefined removes an entry. */
type Changes<Value> = Iterable<readonly [key: string, value: Value | undefined]>;

/** A read-only map made of a large base, which other maps use too, and a few changes of its own. */
class LayeredMap<Value extends object> implements ByKey<Value> {
  readonly size: number;

  constructor(
    readonly base: ByKey<Value>,
    readonly changes: ByKey<Value | undefined>,
  ) {
    this.size = base.size;
    for (const [key, value] of changes) {
      if (value) this.size++;
      if (base.has(key)) this.size--;
    }
  }

  get(key: string): Value | undefined {
    return this.changes.has(key) ? this.changes.get(key) : this.base.get(key);
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  forEach(visit: (value: Value, key: string, map: ByKey<Value>) => void): void {
    const { base, changes } = this;
    base.forEach((old, key) => {
      const value = changes.has(key) ? changes.get(key) : old;
      if (value) visit(value, key, this);
    });
    changes.forEach((value, key) => {
      if (value && !base.has(key)) visit(value, key, this);
    });
  }

  entries(): MapIterator<[string, Value]> {
    return this.iterate((value, key): [string, Value] => [key, value]);
  }

  keys(): MapIterator<string> {
    return this.iterate((_value, key) => key);
  }

  values(): MapIterator<Value> {
    return this.iterate((value) => value);
  }

  [Symbol.iterator](): MapIterator<[string, Value]> {
    return this.entries();
  }

  /** Returns an iterator over the entries. It fills an array, whose iterator is much quicker than a generator. */
  private iterate<Item>(pick: (value: Value, key: string) => Item): MapIterator<Item> {
    const items: Item[] = [];
    this.forEach((value, key) => items.push(pick(value, key)));
    return items.values();
  }
}

const layersOf = <Value extends object>(map: ByKey<Value>): LayeredMap<Value> =>
  map instanceof LayeredMap ? (map as LayeredMap<Value>) : new LayeredMap<Value>(map, new Map());

/** Returns a map like `map`, but with these entries set or removed. */
export function withChanges<Value extends object>(map: ByKey<Value>, more: Changes<Value>): ByKey<Value> {
  const { base, changes: earlier } = layersOf(map);
  const changes = new Map([...earlier, ...more]);
  const layered = new LayeredMap(base, changes);
  return changes.size > MAX_CHANGES ? new Map(layered) : layered;
}

/** Returns a map like `map`, but without these keys. */
export function without<Value extends object>(map: ByKey<Value>, keys: Iterable<string>): ByKey<Value> {
  const removals: Changes<Value> = [...keys].map((key) => [key, undefined]);
  return withChanges(map, removals);
}

/** Returns the keys whose values are not the very same object in both maps. */
export function changedKeys<Value extends object>(a: ByKey<Value>, b: ByKey<Value>): string[] {
  const first = layersOf(a);
  const second = layersOf(b);
  const candidates =
    first.base === second.base ? [...first.changes.keys(), ...second.changes.keys()] : [...a.keys(), ...b.keys()];
  return [...new Set(candidates.filter((key) => a.get(key) !== b.get(key)))];
}

/** The keys that `keysWhere` has found, by base and then by test. */
const searchResults = new WeakMap<object, WeakMap<object, readonly string[]>>();

/** Returns the keys whose values pass a test. The base is searched once for each `test`, so pass a constant. */
export function keysWhere<Value extends object>(map: ByKey<Value>, test: (value: Value) => unknown): string[] {
  const { base, changes } = layersOf(map);
  const passing = (part: ByKey<Value | undefined>): string[] => {
    const keys: string[] = [];
    part.forEach((value, key) => {
      if (value && test(value)) keys.push(key);
    });
    return keys;
  };
  const byTest = searchResults.get(base) ?? new WeakMap<object, readonly string[]>();
  const inBase = byTest.get(test) ?? passing(base);
  searchResults.set(base, byTest.set(test, inBase));
  return [...inBase.filter((key) => !changes.has(key)), ...passing(changes)];
}
