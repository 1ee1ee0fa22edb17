import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Store } from '../model/task.js';
import type { Config } from '../options/config.js';
import { keyOf } from '../system/hash.js';
import { exists, isDirectory, isFile } from '../system/stat.js';
import { removeUnused } from '../system/unused.js';
import { listFolder } from '../system/walk.js';
import { writeAtomically } from '../system/write.js';
import { LEDGER_NAME } from './ledger.js';
import { folderFor } from './store.js';

/** The default `cachedir` of earlier releases. `npm ci` empties it, and several checkouts may use the same one. */
const OLD_CACHEDIR = 'node_modules/.cache/gulp-ant-javac';

/**
 * Removes unused folders from `cachedir`. The default one is also hidden from Git, and takes over an earlier release's
 * files. The caller holds the lock, whose ticket also dates the store's folder as used.
 */
export function maintainCachedir(config: Config, store: Store): void {
  const { cachedir } = config;
  // Only private class folders can go: any other folder holds the record of outputs that may still exist.
  removeUnused(cachedir, (folder) => isDirectory(path.join(folder, 'classes')));
  if (config.specified.has('cachedir')) return;
  ignoreInGit(config);
  if (!store.isPrivate && !exists(path.join(store.folder, LEDGER_NAME))) takeOver(config, store);
}

/**
 * Hides the default `cachedir` from Git. A folder that the user specified is left alone, as it may hold their files.
 */
export function ignoreInGit({ cachedir, specified }: Config): void {
  const ignore = path.join(cachedir, '.gitignore');
  if (!specified.has('cachedir') && !exists(ignore)) writeFileSync(ignore, '*\n');
}

/**
 * Copies an earlier release's ledger and states into the store. They are not moved, as another checkout may need them
 * too. A marker file keeps this checkout from copying them twice.
 */
function takeOver({ basedir }: Config, store: Store): void {
  const old = folderFor(store.root, path.join(basedir, OLD_CACHEDIR));
  const marker = path.join(old, `taken-over-${keyOf(basedir)}`);
  if (!isDirectory(old) || exists(marker)) return;
  const names = listFolder(old).flatMap(({ name }) => (/^(state|publishing)-\w+$/.test(name) ? [name] : []));
  // The ledger is copied last, so that a build that is killed here starts the copy again.
  for (const name of [...names, LEDGER_NAME].filter((candidate) => isFile(path.join(old, candidate))))
    writeAtomically(path.join(store.folder, name), readFileSync(path.join(old, name)));
  try {
    writeFileSync(marker, '');
  } catch {
    // node_modules may be read-only. Taking an old ledger twice only names files that were ours.
  }
}
