/** Makes work on the same folder or file take turns within this process. lock.ts does the same between processes. */
export class Queues {
  /** For each key, a promise that resolves when the last work in its queue has ended. It never rejects. */
  private readonly tails = new Map<string, Promise<unknown>>();

  /** Runs `work` once all earlier work with the same key has ended. */
  run<T>(key: string, work: () => Promise<T>): Promise<T> {
    const result = (this.tails.get(key) ?? Promise.resolve()).then(work);
    const forgetIfLast = (): void => {
      if (this.tails.get(key) === tail) this.tails.delete(key);
    };
    const tail = result.then(forgetIfLast, forgetIfLast);
    this.tails.set(key, tail);
    return result;
  }

  /** Resolves once every queue is empty. */
  async whenIdle(): Promise<void> {
    while (this.tails.size > 0) await Promise.all(this.tails.values());
  }
}
