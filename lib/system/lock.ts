import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, utimes, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onExit } from 'signal-exit';
import { errorCode } from './errors.js';
import { keyOf } from './hash.js';
import { statOf } from './stat.js';

/** How often a process touches its ticket, to show that it is alive. */
const HEARTBEAT_MS = 2000;
/** A ticket that has not been touched for this long is taken to be abandoned. */
const ABANDONED_MS = 30_000;
/** A random pause between attempts keeps two contenders from colliding again and again. */
const RETRY_MS = { minimum: 20, jitter: 60 };
/** The caller is told of a wait only after this many retries, which take about a second. */
const SILENT_RETRIES = 20;

/**
 * Runs `work` while no other process holds the lock of `folder`, and calls `onWait` once if the wait is long. Each
 * contender writes a ticket file there, and has the lock if it sees no other. A ticket names its process, so a killed
 * build delays nobody, whereas lock libraries would wait for a time-out.
 */
export async function withLock<T>(folder: string, work: () => Promise<T>, onWait?: () => void): Promise<T> {
  const ticket = path.join(folder, `lock.${hostKey()}.${process.pid}.${randomBytes(4).toString('hex')}`);
  const release = (): void => rmSync(ticket, { force: true });
  mkdirSync(folder, { recursive: true });
  const removeExitHandler = onExit(release, { alwaysLast: true });
  const heartbeat = setInterval(() => utimes(ticket, new Date(), new Date(), () => undefined), HEARTBEAT_MS).unref();
  try {
    for (let attempt = 0; !tryTicket(ticket); attempt++) {
      release();
      if (attempt === SILENT_RETRIES) onWait?.();
      await sleep(RETRY_MS.minimum + Math.random() * RETRY_MS.jitter);
    }
    return await work();
  } finally {
    clearInterval(heartbeat);
    removeExitHandler();
    release();
  }
}

/** Writes the ticket, and returns whether it is the only one that is held. Abandoned tickets are removed on the way. */
function tryTicket(ticket: string): boolean {
  writeFileSync(ticket, '');
  const folder = path.dirname(ticket);
  for (const name of readdirSync(folder)) {
    if (!name.startsWith('lock.') || name === path.basename(ticket)) continue;
    if (isHeld(path.join(folder, name))) return false;
    rmSync(path.join(folder, name), { force: true });
  }
  return true;
}

/**
 * Returns whether a ticket's process is still alive. The heartbeat decides when the process is on another machine, or
 * when its id has been reused.
 */
function isHeld(ticket: string): boolean {
  const [, host, pid] = path.basename(ticket).split('.');
  if (host === hostKey() && !isRunning(Number(pid))) return false;
  return Date.now() - (statOf(ticket)?.mtimeMs ?? 0) < ABANDONED_MS;
}

function isRunning(pid: number): boolean {
  try {
    // Signal 0 only tests for the process. EPERM means that it exists, but belongs to another user.
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

const hostKey = (): string => keyOf(os.hostname());
