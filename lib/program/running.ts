import type { ProgramSetup } from '../model/program.js';
import { unique } from '../system/paths.js';
import { PatientTimer } from '../system/patient-timer.js';
import { removeTree } from '../system/write.js';
import { Agent, type Refusal } from './agent.js';
import { changedClasses, type CodeChange } from './changes.js';
import { JavaProcess, makeProgramScratch } from './java-process.js';
import { hasDebugger } from './jvm-flags.js';
import { failedStart, howItEnded, stoppedEarly } from './messages.js';
import { classNameOf, isClassFile } from './path-files.js';
import { ReadyWait } from './ready.js';
import type { Target } from './target.js';

/** An agent that is silent for this long has failed, unless a debugger holds it. */
const AGENT_TIMEOUT_MS = 10_000;
/** Spring waits up to half a minute for the requests that are under way before it stops. */
const DEVTOOLS_TIMEOUT_MS = 45_000;

/** With a trigger file that never changes, devtools leave restarts to us. Switching them off would drop their defaults too. */
const IDLE_DEVTOOLS = '-Dspring.devtools.restart.trigger-file=.gulp-ant-javac-never';

/** One JVM of the program, from its start to its end. Only `end` may be called while another method is at work. */
export class RunningProgram {
  /** Why the JVM is being ended, if it did not end by itself. */
  private endedFor: 'a stop' | 'a failed restart' | undefined;
  /** Resolves to whether the latest start became ready. If not, its caller reports how the program ended. */
  private becameReady = Promise.resolve(false);

  private constructor(
    private readonly setup: ProgramSetup,
    /** What the program runs. */
    public target: Target,
    private readonly process: JavaProcess,
    private readonly agent: Agent | undefined,
    private readonly scratch: string,
  ) {
    process.exited.then((status) => this.onExit(status)).catch((error: unknown) => setup.log.error(String(error)));
    if (agent) agent.onFailedStart = (): void => this.onFailedRestart();
  }

  /** Starts a JVM, with the agent if there is a jar for it. Call `becomeReady` next. */
  static async start(setup: ProgramSetup, target: Target, agentJar: string | undefined): Promise<RunningProgram> {
    const { config } = setup;
    const scratch = makeProgramScratch();
    const agent = agentJar === undefined ? undefined : new Agent(agentJar);
    try {
      const agentFlags = await agent?.listen(scratch, {
        swaps: config.swap,
        ready: config.ready,
        hasDebugger: hasDebugger(config),
        classNames: target.files.filter(isClassFile).map(classNameOf),
      });
      const flags = [...(agentFlags ?? []), ...(target.hasDevtools ? [IDLE_DEVTOOLS] : [])];
      const process = new JavaProcess(target, config, {
        flags,
        scratch,
        readsOutput: true,
        hasAgent: agent !== undefined,
      });
      return new RunningProgram(setup, target, process, agent, scratch);
    } catch (error) {
      agent?.close();
      removeTree(scratch);
      throw error;
    }
  }

  get isAlive(): boolean {
    return !this.process.hasExited && this.endedFor === undefined;
  }

  get hasAgent(): boolean {
    return this.agent !== undefined;
  }

  /** Resolves once the program is ready. Otherwise it ends the JVM, and rejects. */
  becomeReady(wait = new ReadyWait(this.setup, this.process)): Promise<void> {
    const readiness = this.awaitReady(wait);
    this.becameReady = readiness.then(
      () => true,
      () => false,
    );
    return readiness;
  }

  /** Has the agent redefine classes. Returns why that is not enough, if it is not. */
  async swap(changes: readonly CodeChange[]): Promise<Refusal> {
    return this.agent ? this.inTime(this.agent.swap(changes), AGENT_TIMEOUT_MS) : 'it runs without the agent';
  }

  /** Restarts the program inside its JVM, and waits until it is ready. Returns why that cannot be done, if it cannot. */
  async restartThroughDevtools(target: Target): Promise<Refusal> {
    if (!this.agent) return 'the program runs without the agent';
    const folders = unique(target.files.filter(({ kind }) => kind !== 'jar').map(({ entry }) => entry));
    // A line of the new start may arrive before the agent's reply, which takes another way.
    const wait = new ReadyWait(this.setup, this.process);
    const request = this.agent.restart(folders, changedClasses(this.target, target));
    const refusal = await this.inTime(request, DEVTOOLS_TIMEOUT_MS);
    if (refusal !== undefined) {
      wait.close();
      return refusal;
    }
    this.target = target;
    await this.becomeReady(wait);
    return undefined;
  }

  /** Ends the JVM and its children, and frees all that belongs to them. */
  end(): Promise<void> {
    if (!this.process.hasExited) this.endedFor ??= 'a stop';
    return this.cleanUp();
  }

  private async awaitReady(wait: ReadyWait): Promise<void> {
    const { config } = this.setup;
    const isAtOnce = config.ready === undefined;
    let sawSign: boolean;
    try {
      sawSign = await wait.result();
    } catch (timeOut) {
      await this.end();
      throw timeOut;
    } finally {
      wait.close();
    }
    // The caller's first request must not count as start-up. But a debugger may hold the JVM until the user attaches.
    const marked = sawSign ? this.agent?.markReady() : undefined;
    if (marked && !(isAtOnce && hasDebugger(config))) await this.inTime(marked, AGENT_TIMEOUT_MS);
    // A program without a sign is not ready either if its JVM fails before the agent has answered.
    const hasJvmFailed = isAtOnce && this.process.hasExited && (await this.process.exited) !== 0;
    if (sawSign && !hasJvmFailed && this.endedFor === undefined) {
      const where = typeof config.ready === 'number' ? ` on port ${config.ready}` : '';
      if (!isAtOnce) this.setup.log.list(`The program ${this.target.main} is ready${where}`);
      return;
    }

    await this.cleanUp();
    if (this.endedFor === 'a stop') throw stoppedEarly();
    throw failedStart(`${this.describeEnd(await this.process.exited)} before it was ready`, this.process.lastLines);
  }

  private inTime(reply: Promise<Refusal>, limitMs: number): Promise<Refusal> {
    const { config, log } = this.setup;
    return new Promise((resolve) => {
      const timer = new PatientTimer(limitMs, () => {
        if (hasDebugger(config)) log.list('Waiting for the program, which may be paused in the debugger');
        else resolve('its agent does not answer');
      });
      void reply.then(resolve).finally(() => timer.stop());
    });
  }

  /** What is left of the application may keep the JVM alive, and nothing could use it. */
  private onFailedRestart(): void {
    this.endedFor ??= 'a failed restart';
    void this.process.end();
  }

  private async onExit(status: number | string): Promise<void> {
    const { log } = this.setup;
    const cleaning = this.cleanUp();
    if ((await this.becameReady) && this.endedFor !== 'a stop') {
      const line = `The program ${this.describeEnd(status)}. The next update starts it again.`;
      if (status === 0) log.list(line);
      else log.error(line);
    }
    await cleaning;
  }

  private describeEnd(status: number | string): string {
    return this.endedFor === 'a failed restart' ? 'failed in its restart through devtools' : howItEnded(status);
  }

  private async cleanUp(): Promise<void> {
    // On Windows, the only polite way to end the JVM is that of the agent.
    if (process.platform === 'win32' || this.process.hasExited) this.agent?.close();
    await this.process.end();
    this.agent?.close();
    removeTree(this.scratch);
  }
}
