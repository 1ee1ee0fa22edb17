import { onExit } from 'signal-exit';
import { jvmFailure } from '../system/process.js';
import { Jvm } from './jvm.js';
import type { Launch } from './launch.js';
import { encodeRequest, type CompileRequest } from './protocol.js';

export interface WorkerResult {
  status: number | string;
  /** The JVM ended before javac did. */
  died: boolean;
  noise: string;
}

/** A JVM, and the requests that it has not answered yet. */
interface Resident {
  readonly jvm: Jvm;
  readonly pending: Set<{ hadCompany: boolean }>;
}

/** Tasks with different JDKs or JVM flags need a JVM each. */
const MAX_KEPT = 4;
/** Least recently used first. */
const residents = new Map<string, Resident>();

/** Runs a request in this process's JVM for `launch`, beside any others. */
export async function askResident(launch: Launch, request: CompileRequest): Promise<WorkerResult> {
  // A kept JVM may have died since, or be dying now.
  const wasKept = residents.has(launch.key);
  let answer = await exchange(residentFor(launch), launch, request);
  if (wasKept && !answer.started) answer = await exchange(residentFor(launch), launch, request);
  // Another compilation may have caused the death, or the two together. Alone, this one shows whether it did.
  if (answer.died && answer.hadCompany) answer = await exchange(start(launch), launch, request);
  if (!answer.started) throw jvmFailure(launch.java, answer.noise);
  return answer;
}

/** Starts the JVM ahead of its first request. */
export function warmResident(launch: Launch): void {
  if (residents.get(launch.key)?.jvm.ended !== false)
    residentFor(launch).jvm.child.stdin.write(encodeRequest(['warm']));
}

function residentFor(launch: Launch): Resident {
  const kept = residents.get(launch.key);
  const resident = kept && !kept.jvm.ended ? kept : start(launch);
  residents.delete(launch.key);
  residents.set(launch.key, resident);
  for (const [key, old] of [...residents].slice(0, -MAX_KEPT)) {
    residents.delete(key);
    if (old.pending.size === 0) old.jvm.kill();
  }
  return resident;
}

function start(launch: Launch): Resident {
  const jvm = new Jvm(launch, { detached: false }).setMaxListeners(0);
  // Should Node be killed outright, the JVM sees its input close and ends itself.
  const forget = onExit(() => jvm.kill());
  return { jvm: jvm.once('end', forget), pending: new Set() };
}

/** `started` is false when the JVM ended without taking the request up. */
function exchange(
  resident: Resident,
  { key }: Launch,
  { id, bytes }: CompileRequest,
): Promise<WorkerResult & { started: boolean; hadCompany: boolean }> {
  const { jvm, pending } = resident;
  const progress = { started: false, hadCompany: false };
  pending.add(progress);
  if (pending.size > 1) for (const each of pending) each.hadCompany = true;
  return new Promise((resolve) => {
    const finish = (status: number | string, died: boolean): void => {
      pending.delete(progress);
      jvm
        .off('reply', onReply)
        .off('end', onEnd)
        .hold(pending.size > 0);
      if (pending.size === 0 && residents.get(key) !== resident) jvm.kill();
      resolve({ ...progress, status, died, noise: jvm.noise });
    };
    const onReply = ([kind, replyId, status, retiring]: string[]): void => {
      if (replyId !== id) return;
      if (kind === 'started') progress.started = true;
      if (kind === 'started' && pending.size === 1) jvm.noise = '';
      if (retiring && residents.get(key) === resident) residents.delete(key);
      if (kind === 'done') finish(Number(status), false);
    };
    const onEnd = (status: number | string): void => finish(status, true);
    jvm.on('reply', onReply).on('end', onEnd).hold(true);
    jvm.child.stdin.write(bytes);
  });
}
