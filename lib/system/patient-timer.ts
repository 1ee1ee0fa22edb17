/** Time is counted in ticks of this length. However long this process is blocked or suspended, that counts as one. */
const TICK_MS = 250;

/** A time-out for waiting on another process, which is not blamed for the time in which this one could not listen. */
export class PatientTimer {
  private waitedMs = 0;
  private readonly interval: NodeJS.Timeout;

  constructor(limitMs: number, onTimeout: () => void) {
    this.interval = setInterval(() => {
      this.waitedMs += TICK_MS;
      if (this.waitedMs < limitMs) return;
      this.stop();
      onTimeout();
    }, TICK_MS);
  }

  /** Starts the wait anew, after a sign of life. */
  reset(): void {
    this.waitedMs = 0;
  }

  stop(): void {
    clearInterval(this.interval);
  }
}
