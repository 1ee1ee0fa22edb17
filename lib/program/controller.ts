import { counted } from '../model/log.js';
import type { ProgramSetup } from '../model/program.js';
import type { Update } from '../model/result.js';
import { BuildError } from '../system/errors.js';
import { removeTree } from '../system/write.js';
import { remedyFor, type CodeChange, type Remedy } from './changes.js';
import { installAgent } from './install-agent.js';
import { JavaProcess, makeProgramScratch } from './java-process.js';
import { howItEnded, portTaken, stoppedEarly } from './messages.js';
import { PathFiles } from './path-files.js';
import { isPortOpen } from './ports.js';
import { RunningProgram } from './running.js';
import { findTarget, type Target } from './target.js';

/** Devtools would run the application on another thread, and end the JVM with status 0 even if that fails. */
const NO_DEVTOOLS = '-Dspring.devtools.restart.enabled=false';

/** Keeps one program in line with the disk. Calls take turns, but a stop cuts short all that were made before it. */
export class ProgramController {
  private running: RunningProgram | undefined;
  /** The JVMs of the calls of `run` that are under way. */
  private readonly singleRuns = new Set<JavaProcess>();
  private lastLook: PathFiles | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  /** Is aborted, and replaced, at each stop. */
  private untilStop = new AbortController();

  constructor(private readonly setup: ProgramSetup) {}

  update(): Promise<Update> {
    return this.inTurn(async (stop) => {
      // A target that cannot be started leaves the program as it is.
      const target = await this.findTarget();
      const { running } = this;
      if (!running?.isAlive) return this.start(target, stop).then(() => 'started');
      const remedy = remedyFor(running.target, target);
      if (remedy.kind !== 'swap') return this.restartFor(remedy, running, target, stop);
      const reason = await this.swap(remedy.changes, running);
      if (reason !== undefined) return this.restartFor({ kind: 'restart', reason }, running, target, stop);
      running.target = target;
      return remedy.changes.some(({ after }) => after) ? 'swapped' : 'unchanged';
    });
  }

  /** Starts a new JVM, in place of any that runs. */
  restart(): Promise<void> {
    return this.inTurn(async (stop) => this.start(await this.findTarget(), stop));
  }

  async stop(): Promise<void> {
    this.untilStop.abort(stoppedEarly());
    this.untilStop = new AbortController();
    const endings = [this.running?.end(), ...[...this.singleRuns].map((process) => process.end())];
    await Promise.all([...endings, this.queue]);
  }

  /** Runs the program once, apart from the one that `update` keeps running. It needs no agent. */
  async run(): Promise<void> {
    const stop = this.untilStop.signal;
    const target = await this.findTarget();
    stop.throwIfAborted();
    const scratch = makeProgramScratch();
    const flags = target.hasDevtools ? [NO_DEVTOOLS] : [];
    try {
      const process = new JavaProcess(target, this.setup.config, { flags, scratch, readsOutput: false });
      this.singleRuns.add(process);
      const status = await process.exited;
      await process.end();
      this.singleRuns.delete(process);
      if (status !== 0) throw new BuildError(`The program ${target.main} ${howItEnded(status)}.`);
    } finally {
      removeTree(scratch);
    }
  }

  private inTurn<T>(work: (stop: AbortSignal) => Promise<T>): Promise<T> {
    const stop = this.untilStop.signal;
    const result = this.queue.then(() => {
      stop.throwIfAborted();
      return work(stop);
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  private findTarget(): Promise<Target> {
    const { config, cachedir } = this.setup;
    this.lastLook = new PathFiles(config.liveresources, cachedir, this.lastLook);
    return findTarget(this.setup, this.lastLook);
  }

  /** Returns why the program must be restarted instead, if it must. */
  private async swap(changes: readonly CodeChange[], running: RunningProgram): Promise<string | undefined> {
    const { config, log } = this.setup;
    const names = changes.filter(({ after }) => after).map(({ name }) => name);
    // Files that only got their old bytes again are checked where the agent can tell which version was loaded.
    if (names.length === 0 && (changes.length === 0 || !running.hasAgent)) return undefined;
    if (names.length > 0 && !config.swap) return `the class ${names[0]} changed, and "swap" is off`;
    const refusal = await running.swap(changes);
    if (refusal === undefined && names.length > 0)
      log.list(`Swapped ${names.length === 1 ? names[0] : counted(names.length, 'class', 'classes')} into the program`);
    return refusal;
  }

  private async restartFor(
    { kind, reason }: Exclude<Remedy, { kind: 'swap' }>,
    running: RunningProgram,
    target: Target,
    stop: AbortSignal,
  ): Promise<Update> {
    const { log } = this.setup;
    stop.throwIfAborted();
    log.list(`Restarting the program, as ${reason}`);
    if (kind === 'restart' && target.hasDevtools) {
      const refusal = await running.restartThroughDevtools(target);
      if (refusal === undefined) return 'restarted';
      stop.throwIfAborted();
      log.info(`Starting a new JVM, as devtools cannot do it: ${refusal}`);
    }
    await this.start(target, stop);
    return 'restarted';
  }

  private async start(target: Target, stop: AbortSignal): Promise<void> {
    const { ready, swap } = this.setup.config;
    await this.running?.end();
    const agentJar = swap || target.hasDevtools ? await installAgent(target.jdk, this.setup) : undefined;
    // Another's server on the port would pass for the program's own.
    if (typeof ready === 'number' && (await isPortOpen(ready))) throw portTaken(ready);
    stop.throwIfAborted();
    const running = await RunningProgram.start(this.setup, target, agentJar);
    this.running = running;
    if (stop.aborted) await running.end();
    await running.becomeReady();
  }
}
