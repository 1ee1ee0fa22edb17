import { onExit } from 'signal-exit';
import { inTurn } from '../system/lock.js';
import { jvmFailure } from '../system/process.js';
import { Jvm } from './jvm.js';
import type { Launch } from './launch.js';
import { encodeRequest } from './protocol.js';

export interface Ending {
  status: number | string;
  /** The JVM ended before javac did. */
  died: boolean;
  noise: string;
}

/** Tasks with different JDKs or JVM flags need a JVM each. */
const MOST_IDLE = 4;
/** Least recently used first. A JVM that is compiling is not in here. */
const idle = new Map<string, Jvm>();
const busy = new Set<string>();

/** Runs a request in this process's JVM for `launch`, one at a time. */
export function askResident(launch: Launch, request: Buffer): Promise<Ending> {
  return inTurn(launch.key, async () => {
    busy.add(launch.key);
    try {
      const kept = idle.get(launch.key);
      idle.delete(launch.key);
      // A kept JVM may have died since, or be dying now.
      const ending = kept && !kept.ended ? await exchange(kept, launch, request) : undefined;
      if (ending) return ending;
      const jvm = start(launch);
      return (await exchange(jvm, launch, request)) ?? Promise.reject(jvmFailure(launch.java, jvm.noise));
    } finally {
      busy.delete(launch.key);
    }
  });
}

/** Starts the JVM ahead of its first request. */
export function warmResident(launch: Launch): void {
  if (busy.has(launch.key) || idle.get(launch.key)?.ended === false) return;
  const jvm = start(launch);
  jvm.child.stdin.write(encodeRequest(['warm']));
  keep(jvm, launch);
}

function start(launch: Launch): Jvm {
  const jvm = new Jvm(launch, { detached: false });
  // Should Node be killed outright, the JVM sees its input close and ends itself.
  const forget = onExit(() => jvm.kill());
  return jvm.once('end', forget);
}

function keep(jvm: Jvm, { key }: Launch): void {
  idle.set(key, jvm);
  for (const [oldKey, old] of [...idle].slice(0, -MOST_IDLE)) {
    old.kill();
    idle.delete(oldKey);
  }
}

/** Undefined when the JVM ended without taking the request up. */
function exchange(jvm: Jvm, launch: Launch, request: Buffer): Promise<Ending | undefined> {
  return new Promise((resolve) => {
    let started = false;
    const finish = (ending: Ending | undefined): void => {
      jvm.off('reply', onReply).off('end', onEnd).hold(false);
      resolve(ending);
    };
    const onReply = ([kind, status, retiring]: string[]): void => {
      if (kind === 'started') [started, jvm.noise] = [true, ''];
      if (kind !== 'done') return;
      if (retiring) jvm.kill();
      else keep(jvm, launch);
      finish({ status: Number(status), died: false, noise: jvm.noise });
    };
    const onEnd = (status: number | string): void =>
      finish(started ? { status, died: true, noise: jvm.noise } : undefined);
    jvm.on('reply', onReply).on('end', onEnd).hold(true);
    jvm.child.stdin.write(request);
  });
}
