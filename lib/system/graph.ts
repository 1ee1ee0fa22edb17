/**
 * Runs each item once those at the places in its `after` have ended, earlier items first, and at most `limit` at a time.
 * After a result that is not good, none starts. Returns the results in the items' order. `run` must not reject.
 */
export async function runGraph<Item extends { readonly after: readonly number[] }, Result>(
  items: readonly Item[],
  limit: number,
  run: (item: Item) => Promise<Result>,
  isGood: (result: Result) => boolean,
): Promise<Result[]> {
  const results = new Map<number, Result>();
  const running = new Map<number, Promise<void>>();
  while (results.size < items.length) {
    for (const [place, item] of [...results.values()].every(isGood) ? items.entries() : []) {
      const isReady = !results.has(place) && !running.has(place) && item.after.every((each) => results.has(each));
      if (!isReady || running.size >= limit) continue;
      const finish = (result: Result): void => {
        results.set(place, result);
        running.delete(place);
      };
      running.set(place, run(item).then(finish));
    }
    if (running.size === 0) break;
    await Promise.race(running.values());
  }
  return [...results].sort(([a], [b]) => a - b).map(([, result]) => result);
}
