import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The processes that run in a folder, daemons included, with a field of their status in MiB. Linux only. */
export function processesIn(folder, field) {
  return fs.readdirSync('/proc').flatMap((pid) => {
    try {
      if (!fs.readlinkSync(`/proc/${pid}/cwd`).startsWith(folder)) return [];
      const status = fs.readFileSync(`/proc/${pid}/status`, 'utf8');
      return [
        { pid, name: /Name:\s*(.*)/.exec(status)[1], size: new RegExp(`${field}:\\s*(\\d+)`).exec(status)[1] / 1024 },
      ];
    } catch {
      return [];
    }
  });
}

/** The sum of each process's peak resident size. Polling costs time, so a run is either timed or weighed. */
export async function weigh(folder, work) {
  const peaks = new Map();
  const timer = setInterval(() => processesIn(folder, 'VmHWM').forEach(({ pid, size }) => peaks.set(pid, size)), 20);
  await work().finally(() => clearInterval(timer));
  return [...peaks.values()].reduce((sum, size) => sum + size, 0);
}

export async function time(work) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/** Returns the seconds from now until a condition holds. */
export const timeUntil = (condition, intervalMs = 2) =>
  time(async () => {
    for (const deadline = Date.now() + 120_000; !(await condition()); await sleep(intervalMs))
      if (Date.now() > deadline) throw new Error(`Gave up waiting for ${condition}`);
  });

export function table(rows) {
  const [head, ...body] = rows.map((row) => `| ${row.join(' | ')} |`);
  console.log([head, `|${' --- |'.repeat(rows[0].length)}`, ...body, ''].join('\n'));
}
