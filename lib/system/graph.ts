/**
 * Runs each item once the items at the indexes in its `after` have ended, earlier items first, and at most `limit` at a
 * time. No item starts after a failure. Returns the results in the items' order. `run` must not reject.
 */
export async function runGraph<Item extends { readonly after: readonly number[] }, Result>(
  items: readonly Item[],
  limit: number,
  run: (item: Item) => Promise<Result>,
  isSuccess: (result: Result) => boolean,
): Promise<Result[]> {
  const results = new Map<number, Result>();
  const running = new Map<number, Promise<void>>();
  while (results.size < items.length) {
    const hasFailed = ![...results.values()].every(isSuccess);
    for (const [index, item] of items.entries()) {
      if (hasFailed || running.size >= limit) break;
      const isReady = !results.has(index) && !running.has(index) && item.after.every((earlier) => results.has(earlier));
      if (!isReady) continue;
      const finish = (result: Result): void => {
        results.set(index, result);
        running.delete(index);
      };
      running.set(index, run(item).then(finish));
    }
    if (running.size === 0) break;
    await Promise.race(running.values());
  }
  return [...results].sort(([a], [b]) => a - b).map(([, result]) => result);
}
