import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import os from 'node:os';
import { systemProgram } from './find-program.js';
import { errorCode } from './errors.js';
import { keyOf } from './hash.js';

// Locks and temporary folders are named after the process that made them, so that another can tell when they are abandoned.

/** Linux reports a process's start in these units on every architecture. */
const CLOCK_TICKS_PER_SECOND = 100;

const AGE_READERS: Partial<Record<NodeJS.Platform, (pid: number) => number>> = {
  linux: ageFromProc,
  win32: ageFromPowerShell,
};

/** Returns a name for this process that tells it from all others that are running, on any machine. */
export const processName = (): string => `${keyOf(os.hostname())}.${process.pid}`;

/** Returns the id of the process whose `processName` a name starts with, or undefined if that is on another machine. */
export function localPidIn(name: string): number | undefined {
  const [host, pid] = name.split('.');
  return host === keyOf(os.hostname()) ? Number(pid) : undefined;
}

/** Whether any process has this id. It need not be the one that had it earlier. */
export function isRunning(pid: number): boolean {
  try {
    // Signal 0 only tests for the process. EPERM means that it exists, but belongs to another user.
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/**
 * Returns how many seconds ago a process started. Returns undefined if it has ended, even if its parent has yet to collect
 * its status, or if the system does not tell.
 */
export function ageOfProcess(pid: number, platform = process.platform): number | undefined {
  try {
    const age = (AGE_READERS[platform] ?? ageFromPs)(pid);
    return Number.isFinite(age) ? age : undefined;
  } catch {
    return undefined;
  }
}

/** Returns the fields that Linux keeps for a process, beginning with its state, parent and group. Throws if it is gone. */
export function procFieldsOf(pid: number | string): string[] {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  // The program's name comes before them. It stands in parentheses, and may hold anything.
  return stat.slice(stat.lastIndexOf(')') + 2).split(' ');
}

function ageFromProc(pid: number): number {
  // The start is 19 fields after the state.
  const fields = procFieldsOf(pid);
  return fields[0] === 'Z' ? NaN : os.uptime() - Number(fields[19]) / CLOCK_TICKS_PER_SECOND;
}

function ageFromPs(pid: number): number {
  // ps prints the state, and then the age as [[days-]hours:]minutes:seconds.
  const { stdout } = spawnSync('ps', ['-o', 'stat=', '-o', 'etime=', '-p', String(pid)], { encoding: 'utf8' });
  const [, days = 0, hours = 0, minutes, seconds] =
    /^\s*[^Z\s]\S*\s+(?:(?:(\d+)-)?(\d+):)?(\d+):(\d+)/.exec(stdout) ?? [];
  return ((Number(days) * 24 + Number(hours)) * 60 + Number(minutes)) * 60 + Number(seconds);
}

function ageFromPowerShell(pid: number): number {
  const script = `[long]((Get-Date) - (Get-Process -Id ${pid}).StartTime).TotalSeconds`;
  const args = ['-NoProfile', '-NonInteractive', '-Command', script];
  const powerShell = systemProgram(String.raw`WindowsPowerShell\v1.0\powershell.exe`);
  return parseInt(spawnSync(powerShell, args, { encoding: 'utf8', windowsHide: true }).stdout, 10);
}
