import { accessSync, constants, lstatSync, mkdirSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { BuildError, messageOf } from './errors.js';
import { launcherCanRead } from './locale.js';

/** A folder that only this user can write: it holds code that we run, and the daemons' secrets. */
export function userCache(name: string): string {
  const faults: string[] = [];
  const bases = [
    () => path.join(systemCache(), 'gulp-ant-javac'),
    () => path.join(os.tmpdir(), `gulp-ant-javac-${userId()}`),
  ];
  for (const base of bases) {
    try {
      return ownFolder(path.join(ownFolder(base()), name));
    } catch (error) {
      faults.push(messageOf(error));
    }
  }
  throw new BuildError(
    `No cache folder can be used:\n${faults.join('\n')}\nSet XDG_CACHE_HOME to a folder that you own.`,
  );
}

function systemCache(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME) return path.resolve(XDG_CACHE_HOME);
  if (process.platform === 'win32' && LOCALAPPDATA) return LOCALAPPDATA;
  return path.join(os.homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}

const userId = (): number | string => process.getuid?.() ?? 'user';

function ownFolder(folder: string): string {
  // The temporary folder is tried next, whose path Windows usually gives in a short form that is ASCII.
  if (!launcherCanRead(folder)) throw new Error(`${folder} has characters that Java cannot read on a command line`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const stats = lstatSync(folder);
  if (process.getuid && (stats.uid !== userId() || (stats.isDirectory() && (stats.mode & 0o022) !== 0))) {
    throw new Error(`${folder} belongs to another user, or others can write to it`);
  }
  accessSync(folder, constants.W_OK);
  return folder;
}
