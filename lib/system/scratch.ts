import { mkdirSync, mkdtempSync } from 'node:fs';
import path from 'node:path';
import { onExit } from 'signal-exit';
import { removeTree } from './write.js';

/** Runs `use` with a new folder in `parent` that only this user can open, and removes the folder afterwards. */
export async function withScratch<T>(parent: string, use: (folder: string) => Promise<T>): Promise<T> {
  mkdirSync(parent, { recursive: true });
  return removingAfter(mkdtempSync(path.join(parent, 'gulp-ant-javac-')), use);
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
