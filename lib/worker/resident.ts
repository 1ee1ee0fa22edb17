import { once } from 'node:events';
import { onExit } from 'signal-exit';
import { jvmFailure } from '../system/process.js';
import { Jvm } from './jvm.js';
import type { Launch } from './launch.js';
import { encodeRequest, readCompletion, type CompileRequest } from './protocol.js';

/** How a worker's JVM answered a request to compile. */
export interface WorkerResult {
  /** javac's exit status, or the JVM's if the JVM died. */
  readonly status: number | string;
  /** Whether the JVM ended before javac finished. */
  readonly died: boolean;
  /** Whether something that another compile did to the JVM may have changed the result. */
  readonly disturbed: boolean;
  /** What the JVM printed apart from its replies, such as a crash report. */
  readonly noise: string;
}

/** What has happened to a request since it was sent to a JVM. */
interface RequestProgress {
  /** Whether the JVM has begun to work on the request. */
  started: boolean;
  /** Whether another request ran in the JVM at the same time. */
  overlapped: boolean;
}

/** How one attempt to run a request ended. */
type Attempt = WorkerResult & RequestProgress;

/** A JVM, and the requests that it has not answered yet. */
interface ResidentJvm {
  readonly jvm: Jvm;
  readonly pending: Set<RequestProgress>;
}

/** Tasks with different JDKs or JVM flags need a JVM each. Beyond this many, the least recently used one is ended. */
const MAX_JVMS = 4;

/** The worker JVMs that stay alive between builds, as children of this process. */
export class ResidentJvms {
  /** The JVMs that take new requests, by their launch's key. The least recently used one comes first. */
  private readonly kept = new Map<string, ResidentJvm>();
  /** Every JVM that has not ended, including those that only finish their last requests. */
  private readonly running = new Set<Jvm>();

  /**
   * Runs a request in the JVM for `launch`, at the same time as any others. Throws if no JVM can start it. `undo` is
   * called before the request is repeated.
   */
  async compile(launch: Launch, request: CompileRequest, undo: () => void): Promise<WorkerResult> {
    const wasKept = this.kept.has(launch.key);
    let result = await this.send(this.residentFor(launch), launch, request);
    // A kept JVM may have died since its last request, or be dying now.
    if (wasKept && !result.started) result = await this.send(this.residentFor(launch), launch, request);
    // Another request may have killed the JVM, or the two together may have. Only running this request alone in a new
    // JVM shows whether it is to blame.
    if (result.disturbed || (result.died && result.overlapped)) {
      undo();
      result = await this.send(this.start(launch), launch, request);
    }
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
      jvm.keepNodeAlive(true);
      jvm.kill();
      return once(jvm, 'end');
    });
    await Promise.all(endings);
  }

  /**
   * Returns the JVM for `launch`, and starts it if needed. Beyond MAX_JVMS, the least recently used JVM is dropped, and
   * ends once it has answered its requests.
   */
  private residentFor(launch: Launch): ResidentJvm {
    const earlier = this.kept.get(launch.key);
    const resident = earlier && !earlier.jvm.ended ? earlier : this.start(launch);
    // Deleting the key and setting it again moves it to the end of the map's order.
    this.kept.delete(launch.key);
    this.kept.set(launch.key, resident);
    for (const [key, { jvm, pending }] of [...this.kept].slice(0, -MAX_JVMS)) {
      this.kept.delete(key);
      if (pending.size === 0) jvm.kill();
    }
    return resident;
  }

  private start(launch: Launch): ResidentJvm {
    const jvm = new Jvm(launch, { detached: false }).setMaxListeners(0);
    // If Node is killed before this handler can run, the JVM sees its input close and ends itself.
    const removeExitHandler = onExit(() => jvm.kill());
    this.running.add(jvm);
    jvm.once('end', removeExitHandler).once('end', () => this.running.delete(jvm));
    return { jvm, pending: new Set() };
  }

  /** Sends a request, and resolves when the JVM has answered it or has ended. */
  private send(resident: ResidentJvm, { key }: Launch, { id, bytes }: CompileRequest): Promise<Attempt> {
    const { jvm, pending } = resident;
    const isKept = (): boolean => this.kept.get(key) === resident;
    const progress = { started: false, overlapped: false };
    pending.add(progress);
    if (pending.size > 1) for (const request of pending) request.overlapped = true;
    return new Promise((resolve) => {
      const finish = (status: number | string, died: boolean, disturbed = false): void => {
        pending.delete(progress);
        jvm.off('reply', onReply).off('end', onEnd);
        jvm.keepNodeAlive(pending.size > 0);
        if (pending.size === 0 && !isKept()) jvm.kill();
        resolve({ ...progress, status, died, disturbed, noise: jvm.noise });
      };
      // The replies are "started <id>", and then the one that `readCompletion` reads.
      const onReply = (words: string[]): void => {
        const [kind, replyId] = words;
        if (replyId !== id) return;
        if (kind === 'started') progress.started = true;
        // Earlier noise has nothing to do with this request, but is kept while another request may need it.
        if (kind === 'started' && pending.size === 1) jvm.noise = '';
        if (kind !== 'done') return;
        const { status, isRetiring, disturbed } = readCompletion(words);
        if (isRetiring && isKept()) this.kept.delete(key);
        finish(status, false, disturbed);
      };
      const onEnd = (status: number | string): void => finish(status, true);
      jvm.on('reply', onReply).on('end', onEnd).keepNodeAlive(true);
      jvm.child.stdin.write(bytes);
    });
  }
}
