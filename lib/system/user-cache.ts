import { accessSync, constants, lstatSync, mkdirSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { BuildError, messageOf } from './errors.js';
import { launcherCanRead } from './locale.js';

/**
 * Returns the path of a named folder in the user's cache, and creates it if needed. Only this user may be able to write
 * to it, because it holds code that we run, and the daemons' secrets.
 */
export function userCache(name: string): string {
  const failures: string[] = [];
  // Each base is computed inside the `try` below, because even finding the home folder can throw.
  const bases = [
    () => path.join(systemCache(), 'gulp-ant-javac'),
    () => path.join(os.tmpdir(), `gulp-ant-javac-${userId()}`),
  ];
  for (const base of bases) {
    try {
      return ensurePrivateFolder(path.join(ensurePrivateFolder(base()), name));
    } catch (error) {
      failures.push(messageOf(error));
    }
  }
  const advice = 'Set XDG_CACHE_HOME to a folder that you own.';
  throw new BuildError(`No cache folder can be used:\n${failures.join('\n')}\n${advice}`);
}

/** Returns the folder in which this system keeps the user's caches. */
function systemCache(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME) return path.resolve(XDG_CACHE_HOME);
  if (process.platform === 'win32' && LOCALAPPDATA) return LOCALAPPDATA;
  return path.join(os.homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}

const userId = (): number | string => process.getuid?.() ?? 'user';

/** Creates a folder if needed, and returns it. Throws unless Java can read its path and only this user can write it. */
function ensurePrivateFolder(folder: string): string {
  // After this error the temporary folder is tried. Windows usually gives its path in a short form that is ASCII.
  if (!launcherCanRead(folder)) throw new Error(`${folder} has characters that Java cannot read on a command line`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const stats = lstatSync(folder);
  const isWritableByOthers = stats.isDirectory() && (stats.mode & (constants.S_IWGRP | constants.S_IWOTH)) !== 0;
  // Windows has no `getuid`, and its owners and modes do not show in the stats.
  if (process.getuid && (stats.uid !== userId() || isWritableByOthers)) {
    throw new Error(`${folder} belongs to another user, or others can write to it`);
  }
  accessSync(folder, constants.W_OK);
  return folder;
}
