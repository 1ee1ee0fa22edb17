import { once } from 'node:events';
import { onExit } from 'signal-exit';
import { jvmFailure } from '../system/process.js';
import { Jvm } from './jvm.js';
import type { Launch } from './launch.js';
import { encodeRequest, type CompileRequest } from './protocol.js';

/** How a worker's JVM answered a request to compile. */
export interface WorkerResult {
  /** javac's exit status, or the JVM's if that died. */
  readonly status: number | string;
  /** The JVM ended before javac did. */
  readonly died: boolean;
  /** What the JVM printed by itself. */
  readonly noise: string;
}

/** What is known of a request while a JVM has it. */
interface Progress {
  /** The JVM has taken the request up. */
  started: boolean;
  /** Another request ran in the JVM at the same time. */
  overlapped: boolean;
}

/** A JVM, and the requests that it has not answered yet. */
interface Resident {
  readonly jvm: Jvm;
  readonly pending: Set<Progress>;
}

/** Tasks with different JDKs or JVM flags need a JVM each. Beyond this many, the least recently used one is ended. */
const MAX_JVMS = 4;

/** The worker JVMs that stay alive between builds, as children of this process. */
export class ResidentJvms {
  /** The JVMs that take new requests, by their launch's key. The least recently used one comes first. */
  private readonly kept = new Map<string, Resident>();
  /** Every JVM that has not ended, including those that only finish their last requests. */
  private readonly running = new Set<Jvm>();

  /** Runs a request in the JVM for `launch`, beside any others. */
  async compile(launch: Launch, request: CompileRequest): Promise<WorkerResult> {
    const wasKept = this.kept.has(launch.key);
    let result = await this.send(this.residentFor(launch), launch, request);
    // A kept JVM may have died since its last request, or be dying now.
    if (wasKept && !result.started) result = await this.send(this.residentFor(launch), launch, request);
    // Another request may have killed the JVM, or the two together. Only a JVM of its own shows whether this one did.
    if (result.died && result.overlapped) result = await this.send(this.start(launch), launch, request);
    if (!result.started) throw jvmFailure(launch.java, result.noise);
    return result;
  }

  /** Starts the JVM for `launch` ahead of its first request, unless it is running. */
  warmUp(launch: Launch): void {
    const resident = this.kept.get(launch.key);
    if (!resident || resident.jvm.ended) this.residentFor(launch).jvm.child.stdin.write(encodeRequest(['warm']));
  }

  /** Ends every JVM, and resolves when they are gone. */
  async close(): Promise<void> {
    const endings = [...this.running].map((jvm) => {
      jvm.hold(true);
      jvm.kill();
      return once(jvm, 'end');
    });
    await Promise.all(endings);
  }

  private residentFor(launch: Launch): Resident {
    const earlier = this.kept.get(launch.key);
    const resident = earlier && !earlier.jvm.ended ? earlier : this.start(launch);
    // Setting the key anew moves it to the end.
    this.kept.delete(launch.key);
    this.kept.set(launch.key, resident);
    for (const [key, { jvm, pending }] of [...this.kept].slice(0, -MAX_JVMS)) {
      this.kept.delete(key);
      if (pending.size === 0) jvm.kill();
    }
    return resident;
  }

  private start(launch: Launch): Resident {
    const jvm = new Jvm(launch, { detached: false }).setMaxListeners(0);
    // Should Node be killed outright, the JVM sees its input close and ends itself.
    const removeExitHandler = onExit(() => jvm.kill());
    this.running.add(jvm);
    jvm.once('end', removeExitHandler).once('end', () => this.running.delete(jvm));
    return { jvm, pending: new Set() };
  }

  /** Sends a request, and resolves when the JVM has answered it or has ended. */
  private send(resident: Resident, { key }: Launch, { id, bytes }: CompileRequest): Promise<WorkerResult & Progress> {
    const { jvm, pending } = resident;
    const isKept = (): boolean => this.kept.get(key) === resident;
    const progress = { started: false, overlapped: false };
    pending.add(progress);
    if (pending.size > 1) for (const each of pending) each.overlapped = true;
    return new Promise((resolve) => {
      const finish = (status: number | string, died: boolean): void => {
        pending.delete(progress);
        jvm.off('reply', onReply).off('end', onEnd);
        jvm.hold(pending.size > 0);
        if (pending.size === 0 && !isKept()) jvm.kill();
        resolve({ ...progress, status, died, noise: jvm.noise });
      };
      const onReply = ([kind, replyId, status, isRetiring]: string[]): void => {
        if (replyId !== id) return;
        if (kind === 'started') progress.started = true;
        if (kind === 'started' && pending.size === 1) jvm.noise = '';
        if (isRetiring && isKept()) this.kept.delete(key);
        if (kind === 'done') finish(Number(status), false);
      };
      const onEnd = (status: number | string): void => finish(status, true);
      jvm.on('reply', onReply).on('end', onEnd).hold(true);
      jvm.child.stdin.write(bytes);
    });
  }
}
