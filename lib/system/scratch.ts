import { mkdirSync, mkdtempSync } from 'node:fs';
import path from 'node:path';
import { onExit } from 'signal-exit';
import { isRunning, localPidIn, processName } from './other-processes.js';
import { listFolder } from './walk.js';
import { removeTree } from './write.js';

/** Runs `use` with a new folder in `parent` that only this user can open, and removes the folder afterwards. */
export async function withScratch<T>(parent: string, use: (folder: string) => Promise<T>): Promise<T> {
  mkdirSync(parent, { recursive: true });
  return removingAfter(mkdtempSync(path.join(parent, 'gulp-ant-javac-')), use);
}

/** Does as `withScratch`, in a folder from `makeProcessScratch`. */
export async function withProcessScratch<T>(parent: string, use: (folder: string) => Promise<T>): Promise<T> {
  return removingAfter(makeProcessScratch(parent), use);
}

/**
 * Returns a new folder in a lasting `parent` that many processes use without a lock. The folder is named after this process,
 * and those of killed processes on this machine are removed first.
 */
export function makeProcessScratch(parent: string): string {
  for (const { name } of listFolder(parent)) {
    const pid = localPidIn(name);
    if (pid !== undefined && !isRunning(pid)) removeTree(path.join(parent, name));
  }
  return mkdtempSync(path.join(parent, `${processName()}.`));
}

/** Runs `use`, and then removes a file or folder. It is also removed on Ctrl-C, and when gulp exits in mid-build. */
export async function removingAfter<T>(target: string, use: (target: string) => Promise<T>): Promise<T> {
  // This handler runs last, after the compiler that writes there has been ended.
  const removeExitHandler = onExit(() => removeTree(target), { alwaysLast: true });
  try {
    return await use(target);
  } finally {
    removeExitHandler();
    removeTree(target);
  }
}
