import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemProgram } from '../system/find-program.js';
import { isRunning, procFieldsOf } from '../system/other-processes.js';
import { statOf } from '../system/stat.js';

/** A process that has not ended, with the ids of its parent and its process group. */
interface LiveProcess {
  readonly pid: number;
  readonly parent: number;
  readonly group: number;
}

const INTERVAL_MS = 20;
/** A process that is stuck in a call to the system cannot even be killed, so it is not awaited for longer than this. */
const KILL_WAIT_MS = 5000;
/** java/Children.java writes its list twice a second. */
const MAX_LIST_AGE_MS = 2000;

/**
 * Ends a process and all that it has started: politely, and after `graceMs` by force. The process must lead a group of its
 * own, by which its children are found even after it has ended. Windows has neither groups nor a polite signal.
 */
export async function endProcessTree(leader: number, graceMs: number): Promise<void> {
  if (process.platform === 'win32') return endOnWindows(leader, graceMs);
  let members = membersOf(leader, []);
  signal(members, 'SIGTERM');
  const forceAt = Date.now() + graceMs;
  while (members.length > 0 && Date.now() < forceAt + KILL_WAIT_MS) {
    if (Date.now() > forceAt) signal(members, 'SIGKILL');
    await sleep(INTERVAL_MS);
    members = membersOf(leader, members);
  }
}

async function endOnWindows(pid: number, graceMs: number): Promise<void> {
  const forceAt = Date.now() + graceMs;
  while (isRunning(pid) && Date.now() < forceAt) await sleep(INTERVAL_MS);
  if (isRunning(pid))
    spawnSync(systemProgram('taskkill.exe'), ['/pid', String(pid), '/t', '/f'], { windowsHide: true });
  // The JVM itself must end even if taskkill is missing, or refuses.
  if (isRunning(pid)) signal([pid], 'SIGKILL');
}

/**
 * Ends the processes that the agent has listed in a program's scratch folder, which it does on Windows. An old list is not
 * used, as its ids may have been given to others since.
 */
export function endListedChildren(scratch: string): void {
  const file = path.join(scratch, 'children');
  if (Date.now() - (statOf(file)?.mtimeMs ?? 0) > MAX_LIST_AGE_MS) return;
  // Only a whole line is an id.
  signal(
    [...readFileSync(file, 'latin1').matchAll(/^(\d+)\r?\n/gm)].map(([, id]) => Number(id)),
    'SIGKILL',
  );
}

/** Returns the live processes of a group, those of the `known` ones, and the descendants of both. */
function membersOf(group: number, known: readonly number[]): number[] {
  const all = process.platform === 'linux' ? processesInProc() : processesByPs();
  const members = new Set(all.filter((each) => each.group === group || known.includes(each.pid)).map(({ pid }) => pid));
  // A loop over a Set also visits what is added meanwhile.
  for (const member of members) for (const { pid, parent } of all) if (parent === member) members.add(pid);
  return [...members];
}

function signal(pids: readonly number[], name: NodeJS.Signals): void {
  for (const pid of pids) {
    try {
      process.kill(pid, name);
    } catch {
      // The process has just ended.
    }
  }
}

/** A process in the state Z has ended, and only waits for its parent to notice. */
const liveProcess = ([pid, state, parent, group]: readonly (string | undefined)[]): LiveProcess[] =>
  state === undefined || state.startsWith('Z')
    ? []
    : [{ pid: Number(pid), parent: Number(parent), group: Number(group) }];

function processesInProc(): LiveProcess[] {
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => {
      try {
        return liveProcess([pid, ...procFieldsOf(pid)]);
      } catch {
        return [];
      }
    });
}

function processesByPs(): LiveProcess[] {
  const columns = ['pid=', 'stat=', 'ppid=', 'pgid='].flatMap((column) => ['-o', column]);
  const { stdout } = spawnSync('ps', ['-A', ...columns], { encoding: 'utf8' });
  return (stdout ?? '').split('\n').flatMap((line) => liveProcess(line.trim().split(/\s+/)));
}
