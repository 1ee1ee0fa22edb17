import { mkdirSync, mkdtempSync } from 'node:fs';
import path from 'node:path';
import { onExit } from 'signal-exit';
import { removeTree } from './write.js';

/** Lends a new owner-only folder. */
export async function withScratch<T>(parent: string, use: (folder: string) => Promise<T>): Promise<T> {
  mkdirSync(parent, { recursive: true });
  return removingAfter(mkdtempSync(path.join(parent, 'gulp-ant-javac-')), use);
}

/** Removes a file or folder after use: also on Ctrl-C, and when gulp exits in mid-build. */
export async function removingAfter<T>(target: string, use: (target: string) => Promise<T>): Promise<T> {
  // This handler runs last, after the compiler that writes there has been ended.
  const forget = onExit(() => removeTree(target), { alwaysLast: true });
  try {
    return await use(target);
  } finally {
    forget();
    removeTree(target);
  }
}
