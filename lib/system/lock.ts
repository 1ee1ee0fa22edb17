import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, utimes, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onExit } from 'signal-exit';
import { errorCode } from './errors.js';
import { keyOf } from './hash.js';
import { statOf } from './stat.js';

const HEARTBEAT_MS = 2000;
const ABANDONED_MS = 30_000;

/**
 * Runs `work` while no other process works in `folder`. Each contender leaves a ticket and wins if it sees no other.
 * Tickets name their process, so a killed build delays nobody; lock libraries wait for a time-out instead.
 */
export async function withLock<T>(folder: string, work: () => Promise<T>, onWait?: () => void): Promise<T> {
  const ticket = path.join(folder, `lock.${hostKey()}.${process.pid}.${randomBytes(4).toString('hex')}`);
  const release = (): void => rmSync(ticket, { force: true });
  mkdirSync(folder, { recursive: true });
  const forget = onExit(release, { alwaysLast: true });
  const heartbeat = setInterval(() => utimes(ticket, new Date(), new Date(), () => undefined), HEARTBEAT_MS).unref();
  try {
    for (let attempt = 0; !tryTicket(ticket); attempt++) {
      release();
      if (attempt === 20) onWait?.();
      await sleep(20 + Math.random() * 60);
    }
    return await work();
  } finally {
    clearInterval(heartbeat);
    forget();
    release();
  }
}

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

// The heartbeat decides when the process is on another machine, or its id has been reused.
function isHeld(ticket: string): boolean {
  const [, host, pid] = path.basename(ticket).split('.');
  if (host === hostKey() && !isRunning(Number(pid))) return false;
  return Date.now() - (statOf(ticket)?.mtimeMs ?? 0) < ABANDONED_MS;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

const hostKey = (): string => keyOf(os.hostname());
