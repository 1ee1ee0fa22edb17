import type { ProgramSetup } from '../model/program.js';
import { PatientTimer } from '../system/patient-timer.js';
import type { JavaProcess } from './java-process.js';
import { hasDebugger } from './jvm-flags.js';
import { neverReady, whatIsAwaited } from './messages.js';
import { portOpens } from './ports.js';

/** After this long, the log says what is being waited for. */
const PATIENCE_MS = 15_000;

/** One wait for the sign that the option `ready` names. It notes the output from the moment it is made. */
export class ReadyWait {
  private readonly done = new AbortController();
  private readonly printed: Promise<void>;

  constructor(
    private readonly setup: ProgramSetup,
    private readonly process: JavaProcess,
  ) {
    const { ready } = setup.config;
    this.printed = new Promise((resolve) => {
      const onLine = (line: string): void => {
        if (ready instanceof RegExp && ready.test(line)) resolve();
      };
      process.on('line', onLine);
      this.onDone(() => process.off('line', onLine));
    });
  }

  /** Resolves to true at the sign, or to false if the JVM exits first. Rejects if it takes too long. */
  async result(): Promise<boolean> {
    const { ready } = this.setup.config;
    if (ready === undefined) return true;
    const sign = typeof ready === 'number' ? portOpens(ready, this.done.signal) : this.printed;
    return Promise.race([sign.then(() => true), this.process.exited.then(() => false), this.timeOut(ready)]);
  }

  /** Stops listening and polling. It must be called however the wait has ended. */
  close(): void {
    this.done.abort();
  }

  private timeOut(ready: number | RegExp): Promise<never> {
    const { config, log } = this.setup;
    const after = (milliseconds: number, action: () => void): void => {
      const timer = new PatientTimer(milliseconds, action);
      this.onDone(() => timer.stop());
    };
    after(PATIENCE_MS, () => log.list(`The program is not ready yet: ${whatIsAwaited(ready)}`));
    return new Promise((_resolve, reject) => {
      if (!hasDebugger(config)) after(1000 * config.readytimeout, () => reject(neverReady(ready, config.readytimeout)));
    });
  }

  private onDone(action: () => void): void {
    this.done.signal.addEventListener('abort', action);
  }
}
