/** Limits how many compiles run at once. Each caller passes its own limit, and callers are served in order. */
export class Slots {
  private running = 0;
  private readonly waiting: { readonly limit: number; readonly admit: () => void }[] = [];

  /** Returns how many more compiles could start at once. */
  freeCount(limit: number): number {
    return Math.max(0, limit - this.running - this.waiting.length);
  }

  /** Runs `work` once fewer than `limit` others are running. */
  async run<T>(limit: number, work: () => Promise<T>): Promise<T> {
    await new Promise<void>((admit) => {
      this.waiting.push({ limit, admit });
      this.admitNext();
    });
    try {
      return await work();
    } finally {
      this.running--;
      this.admitNext();
    }
  }

  private admitNext(): void {
    while (this.waiting[0] && this.running < this.waiting[0].limit) {
      this.running++;
      this.waiting.shift()?.admit();
    }
  }
}
