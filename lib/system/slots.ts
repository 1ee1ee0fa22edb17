// Bounds the compiles that run at once in this process. Each caller brings its own limit, and is served in turn.

let running = 0;
const waiting: { readonly limit: number; readonly admit: () => void }[] = [];

/** How many more could start at once. */
export const freeSlots = (limit: number): number => Math.max(0, limit - running - waiting.length);

/** Runs `work` once fewer than `limit` others do. */
export async function withSlot<T>(limit: number, work: () => Promise<T>): Promise<T> {
  await new Promise<void>((admit) => {
    waiting.push({ limit, admit });
    admitNext();
  });
  try {
    return await work();
  } finally {
    running--;
    admitNext();
  }
}

function admitNext(): void {
  while (waiting[0] && running < waiting[0].limit) {
    running++;
    waiting.shift()?.admit();
  }
}
