import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, utimes, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onExit } from 'signal-exit';
import { BuildError } from './errors.js';
import { ageOfProcess, isRunning, localPidIn, processName } from './other-processes.js';
import { exists, statOf } from './stat.js';

const TICKET_PREFIX = 'lock.';
/** How often a process touches its ticket, to show that it is alive. */
const HEARTBEAT_MS = 2000;
/** A ticket that has not been touched for this long is abandoned, unless its process is known to be alive. */
const ABANDONED_MS = 30_000;
/** A process's start and a file's time are both known only to about a second. */
const CLOCK_TOLERANCE_MS = 3000;
/** A random pause between attempts keeps two contenders from colliding again and again. */
const RETRY_MS = { minimum: 20, jitter: 60 };
/** The caller is told of a wait only after this many retries, which take about a second. */
const SILENT_RETRIES = 20;

/**
 * A lock that this process has taken. It can be lost: to another machine while this process is suspended, or when someone
 * deletes its folder.
 */
export interface Lock {
  isHeld(): boolean;
  /** Throws if the lock is lost, and otherwise renews it. Call it right before a change that only the holder may make. */
  confirm(): void;
}

/**
 * Runs `work` while no other process holds the lock of `folder`, and calls `onWait` once if the wait is long. Each
 * contender writes a ticket file there, and has the lock if it sees no other. A ticket names its process, so a killed
 * build delays nobody and a suspended one keeps its lock, whereas lock libraries go by a time-out alone.
 */
export async function withLock<T>(folder: string, work: (lock: Lock) => Promise<T>, onWait?: () => void): Promise<T> {
  const ticket = path.join(folder, `${TICKET_PREFIX}${processName()}.${randomBytes(4).toString('hex')}`);
  const release = (): void => rmSync(ticket, { force: true });
  const lock: Lock = {
    isHeld: () => exists(ticket),
    confirm() {
      if (!lock.isHeld())
        throw new BuildError(`This build lost its lock in ${folder}. Is another task deleting that folder?`);
      utimesSync(ticket, new Date(), new Date());
    },
  };
  const removeExitHandler = onExit(release, { alwaysLast: true });
  const heartbeat = setInterval(() => utimes(ticket, new Date(), new Date(), () => undefined), HEARTBEAT_MS).unref();
  const suspendedTickets = new Set<string>();
  try {
    for (let attempt = 0; !tryTicket(ticket, suspendedTickets); attempt++) {
      release();
      if (attempt === SILENT_RETRIES) onWait?.();
      await sleep(RETRY_MS.minimum + Math.random() * RETRY_MS.jitter);
    }
    return await work(lock);
  } finally {
    clearInterval(heartbeat);
    removeExitHandler();
    release();
  }
}

/** Writes the ticket, and returns whether it is the only one that is held. Abandoned tickets are removed on the way. */
function tryTicket(ticket: string, suspendedTickets: Set<string>): boolean {
  const folder = path.dirname(ticket);
  mkdirSync(folder, { recursive: true });
  writeFileSync(ticket, '');
  for (const name of readdirSync(folder)) {
    if (!name.startsWith(TICKET_PREFIX) || name === path.basename(ticket)) continue;
    if (isTicketHeld(path.join(folder, name), suspendedTickets)) return false;
    rmSync(path.join(folder, name), { force: true });
  }
  return true;
}

/**
 * Returns whether a ticket's process is still alive. On another machine, only its heartbeat can tell. `suspendedTickets` collects
 * the tickets whose process was found alive without a heartbeat, as finding that out can take a program's start.
 */
function isTicketHeld(ticket: string, suspendedTickets: Set<string>): boolean {
  const pid = localPidIn(path.basename(ticket).slice(TICKET_PREFIX.length));
  if (pid !== undefined && !isRunning(pid)) return false;
  const silenceMs = Date.now() - (statOf(ticket)?.mtimeMs ?? 0);
  if (silenceMs < ABANDONED_MS) return true;
  if (pid === undefined) return false;
  // On Linux the question is cheap, and is asked again so that a process that is killed but never collected is noticed.
  if (suspendedTickets.has(ticket) && process.platform !== 'linux') return true;
  // The process is suspended or busy, unless it started after the last heartbeat: then it has only inherited the id.
  const age = ageOfProcess(pid);
  const isOwner = age !== undefined && age * 1000 + CLOCK_TOLERANCE_MS >= silenceMs;
  if (isOwner) suspendedTickets.add(ticket);
  return isOwner;
}
