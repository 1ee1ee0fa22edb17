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

/** Where earlier releases kept their cache. `npm ci` empties it, and checkouts may share it. */
const OLD_DEFAULT = 'node_modules/.cache/gulp-ant-javac';

/** Keeps `cachedir` in order. The caller holds the lock, whose ticket also dates the store's folder as used. */
export function maintainCachedir(config: Config, store: Store): void {
  const { cachedir } = config;
  // Only private class folders can go: any other folder holds the record of outputs that may still exist.
  removeUnused(cachedir, (folder) => isDirectory(path.join(folder, 'classes')));
  if (config.specified.has('cachedir')) return;
  ignoreInGit(config);
  if (!store.isPrivate && !exists(path.join(store.folder, LEDGER_NAME))) takeOver(config, store);
}

/** Only the default folder hides itself: one that the user chose may hold their own files. */
export function ignoreInGit({ cachedir, specified }: Config): void {
  const ignore = path.join(cachedir, '.gitignore');
  if (!specified.has('cachedir') && !exists(ignore)) writeFileSync(ignore, '*\n');
}

/** The old files are copied, as another checkout may need them too. A mark keeps this one from taking them twice. */
function takeOver({ basedir }: Config, store: Store): void {
  const old = folderFor(store.root, path.join(basedir, OLD_DEFAULT));
  const mark = path.join(old, `taken-over-${keyOf(basedir)}`);
  if (!isDirectory(old) || exists(mark)) return;
  const names = listFolder(old).flatMap(({ name }) => (/^(state|publishing)-\w+$/.test(name) ? [name] : []));
  // The ledger comes last, so that a kill means starting again.
  for (const name of [...names, LEDGER_NAME].filter((each) => isFile(path.join(old, each))))
    writeAtomically(path.join(store.folder, name), readFileSync(path.join(old, name)));
  try {
    writeFileSync(mark, '');
  } catch {
    // node_modules may be read-only. Taking an old ledger twice only names files that were ours.
  }
}
