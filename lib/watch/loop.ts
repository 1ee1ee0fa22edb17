import { setTimeout as sleep } from 'node:timers/promises';
import type { Footprint } from '../model/footprint.js';
import type { Logger } from '../model/log.js';
import type { Result } from '../model/result.js';
import { errorCode, messageOf } from '../system/errors.js';
import { unique } from '../system/paths.js';
import { realPathOf } from '../system/real-path.js';
import { CLOCK_LAG_MS, InputSet } from './input-set.js';
import { Monitor } from './monitor.js';
import { OutputCheck } from './outputs.js';
import { AFTER_BURST_MS, PendingChanges } from './pending.js';
import { FootprintRecorder } from './recorder.js';

/** What a watch builds, and whom it tells. */
export interface WatchedBuild {
  readonly basedir: string;
  readonly buildFileFolder: string;
  readonly log: Logger;
  /** Builds once, and never rejects. `error` is set if the build has failed, and has not logged that itself. */
  run(footprint: Footprint): Promise<{ result: Result; error?: Error }>;
  /** Is awaited after a build that passed. It never rejects. */
  notify(result: Result): Promise<void>;
}

/** A 'check' is a build that is made only to be sure. Nobody hears of it unless it finds something to do. */
type Occasion = 'start' | 'change' | 'check';

const POLL_INTERVAL_MS = 200;
/** After this many rehearsals, more make the first save hardly quicker. */
const WARM_UPS = 4;
/** From this many batches in a row with the same contents, the build or its listener is taken to be writing them. */
const REPEATS_OF_A_LOOP = 2;
const MAX_BACK_OFF_MS = 60_000;
/** Stands in for the text of a failure that was not logged. */
const OVERTAKEN = 'a file vanished';

/** Builds at once, and again whenever an input changes or an output is deleted. */
export class WatchLoop {
  private readonly pending = new PendingChanges();
  private readonly outputs = new OutputCheck();
  private readonly monitor: Monitor;
  private inputs = InputSet.empty();
  /** Set when a build is due although no input is known to have changed. */
  private due: Occasion | undefined;
  private isIdle = false;
  private isClosed = false;
  private lastFailure: string | undefined;
  private warmUpsLeft = WARM_UPS;
  private warming: Promise<void> = Promise.resolve();
  private wake: (() => void) | undefined;
  /** Resolves when the loop has been closed, and all its work has ended. */
  readonly ended: Promise<void>;

  constructor(private readonly build: WatchedBuild) {
    const folders = unique([build.basedir, realPathOf(build.basedir), realPathOf(build.buildFileFolder)]);
    const onChange = (file: string): void => {
      this.pending.add(file);
      this.wake?.();
    };
    this.monitor = new Monitor(folders, build.log, onChange, () => this.wake?.());
    this.ended = this.run();
  }

  /** Lets the build that is under way finish, and starts no other. */
  close(): void {
    this.isClosed = true;
    this.wake?.();
  }

  private async run(): Promise<void> {
    // This timer also keeps the process alive while there is nothing else to watch.
    const poller = setInterval(() => this.poll(), POLL_INTERVAL_MS);
    // Files that were written just before the call must not look like changes during the first build.
    await sleep(CLOCK_LAG_MS + 2);
    let occasion: Occasion = 'start';
    while (!this.isClosed) {
      await this.buildOnce(occasion).catch((error: unknown) => this.build.log.error(messageOf(error)));
      occasion = await this.nextOccasion();
    }
    clearInterval(poller);
    await Promise.all([this.monitor.close(), this.warming]);
  }

  private async buildOnce(occasion: Occasion): Promise<void> {
    const { basedir, log } = this.build;
    const ownTests: ((file: string) => boolean)[] = [];
    const footprint = new FootprintRecorder(basedir, (isOwn) => {
      ownTests.push(isOwn);
      this.pending.endStep(isOwn);
    });
    const { result, error } = await this.build.run(footprint);
    const hasRecovered = this.lastFailure !== undefined && !result.failed;
    if (result.failed) this.onFailure(error, occasion);
    else this.lastFailure = undefined;
    if (this.isClosed) return;

    const touched = [...result.written, ...result.removed];
    this.outputs.expect(footprint.outputLists);
    this.inputs = this.inputs.after(footprint, result.failed);
    const ownInputs = new Set(touched.filter((file) => this.inputs.reads(file)));
    this.pending.dropWritten([...ownInputs]);
    const watchedBefore = await this.monitor.follow(this.inputs);
    const isOwn = (file: string): boolean => ownInputs.has(file) || ownTests.some((test) => test(file));
    if (this.inputs.mayHaveChangedSince(footprint.startedAt, watchedBefore, isOwn)) this.due ??= 'check';

    const hasDoneWork = result.updated || touched.length > 0;
    if (result.failed || this.isClosed || (occasion === 'check' && !hasDoneWork && !hasRecovered)) return;
    if (!hasDoneWork) log.list('The classes are up to date');
    await this.build.notify(result);
    this.warming = this.warming.then(() => this.warmUp(footprint.warmUps));
  }

  private onFailure(error: Error | undefined, occasion: Occasion): void {
    // A checkout can take a file away between its listing and its reading. That is worth a word only if it happens again.
    if (errorCode(error?.cause) === 'ENOENT' && this.lastFailure !== OVERTAKEN) {
      this.lastFailure = OVERTAKEN;
      this.due = 'change';
      return;
    }
    const text = error === undefined ? '' : String(error);
    if (error && (occasion !== 'check' || text !== this.lastFailure)) this.build.log.error(text);
    // An error is otherwise the last line, and looks like the end of the command.
    if (occasion === 'start') this.build.log.list('Watching for changes, to build again');
    this.lastFailure = text;
  }

  /** Waits until a build is due, or until the loop is closed. */
  private async nextOccasion(): Promise<Occasion> {
    this.isIdle = true;
    const idleSince = performance.now();
    while (!this.isClosed) {
      const delay = this.timeToBuild(idleSince);
      if (delay !== undefined && delay <= 0) break;
      await this.nap(delay);
    }
    this.isIdle = false;
    const hasChanges = !this.pending.isEmpty && !this.pending.mayBeOfStep;
    this.pending.take();
    const isNews = this.due === 'change' || (hasChanges && this.pending.repeats < REPEATS_OF_A_LOOP);
    this.due = undefined;
    return isNews ? 'change' : 'check';
  }

  /** Returns the milliseconds until the next build, or undefined if none is due. */
  private timeToBuild(idleSince: number): number | undefined {
    if (!this.pending.isEmpty) return Math.max(this.pending.timeToQuiet(), this.backOff(idleSince));
    if (this.due !== undefined) return 0;
    const { doubtfulSince } = this.monitor;
    return doubtfulSince === undefined ? undefined : doubtfulSince + AFTER_BURST_MS - performance.now();
  }

  /** A generator may rewrite one of its own inputs and then fail, each time. It is then run ever more rarely. */
  private backOff(idleSince: number): number {
    if (this.lastFailure === undefined || !this.pending.isRepeating(REPEATS_OF_A_LOOP)) return 0;
    return idleSince + Math.min(MAX_BACK_OFF_MS, 250 * 2 ** this.pending.repeats) - performance.now();
  }

  /** Waits until something happens, or for at most `milliseconds`. */
  private nap(milliseconds: number | undefined): Promise<void> {
    return new Promise((resolve) => {
      const timer = milliseconds === undefined ? undefined : setTimeout(resolve, milliseconds);
      this.wake = (): void => {
        clearTimeout(timer);
        this.wake = undefined;
        resolve();
      };
    });
  }

  private poll(): void {
    try {
      this.monitor.poll();
      if (!this.isIdle || !this.outputs.poll()) return;
      this.due = 'change';
      this.wake?.();
    } catch (error) {
      this.build.log.warn(`A deleted output may go unnoticed: ${messageOf(error)}`);
    }
  }

  /** The last units come first, as the others are mostly libraries. A save waits for at most one rehearsal. */
  private async warmUp(warmUps: readonly (() => Promise<void>)[]): Promise<void> {
    // Whoever the listener has woken gets to act first.
    if (this.warmUpsLeft > 0) await sleep(0);
    while (this.warmUpsLeft > 0 && warmUps.length > 0 && this.isIdle && this.pending.isEmpty && !this.isClosed) {
      await warmUps.at(-1 - ((WARM_UPS - this.warmUpsLeft) % warmUps.length))?.();
      this.warmUpsLeft--;
    }
  }
}
