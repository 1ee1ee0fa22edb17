/**
 * Runs each item once the items at the indexes in its `after` have ended, earlier items first, and at most `limit` at a
 * time. No item starts after a failure. Returns the results in the items' order. `run` must not reject.
 */
export async function runGraph<Item extends { readonly after: readonly number[] }, Result>(
  items: readonly Item[],
  limit: number,
  run: (item: Item) => Promise<Result>,
  isSuccess: (result: Result, item: Item) => boolean,
): Promise<Result[]> {
  const results = new Map<number, Result>();
  const running = new Map<number, Promise<void>>();
  const failed = new Set<Item>();
  while (results.size < items.length) {
    for (const [index, item] of items.entries()) {
      if (failed.size > 0 || running.size >= limit) break;
      const isReady = !results.has(index) && !running.has(index) && item.after.every((earlier) => results.has(earlier));
      if (!isReady) continue;
      const finish = (result: Result): void => {
        results.set(index, result);
        running.delete(index);
        if (!isSuccess(result, item)) failed.add(item);
      };
      running.set(index, run(item).then(finish));
    }
    if (running.size === 0) break;
    await Promise.race(running.values());
  }
  return [...results].sort(([a], [b]) => a - b).map(([, result]) => result);
}
