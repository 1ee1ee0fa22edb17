import { rmSync } from 'node:fs';
import path from 'node:path';
import type { Setup, Store } from '../model/task.js';
import type { Config } from '../options/config.js';
import { keyOf } from '../system/hash.js';
import { statOf } from '../system/stat.js';
import { listFolder } from '../system/walk.js';
import { withScratch } from '../system/scratch.js';
import { removeTree, writeWithFolder } from '../system/write.js';
import { relativeName } from './portable.js';
import { olderKeysOf, optionsKey, taskIdOf } from './task-id.js';

/** `bases` are the starts of a stream's globs, sorted; undefined without a stream. */
export function storeFor({ config, warm }: Setup, bases: readonly string[] | undefined): Store {
  const { cachedir, basedir, projectFolders } = config;
  const taskId = taskIdOf(config, bases ?? []);
  const older = olderKeysOf(config, bases ?? []);
  // Streams without a destdir each get a folder in the cache.
  const isPrivate = config.destdir === undefined && bases !== undefined;
  const folder = isPrivate
    ? path.join(
        cachedir,
        keyOf([relativeName(basedir, cachedir), taskId.options, taskId.selection, config.incremental]),
      )
    : folderFor(config.destdir ?? basedir, cachedir);
  const destdir = isPrivate ? path.join(folder, 'classes') : config.destdir;
  return {
    destdir,
    root: destdir ?? basedir,
    folder,
    isPrivate,
    taskId,
    stateFile: stateFileFor(folder, taskId.options),
    projectFolders,
    warm,
    older: { ...older, stateFile: stateFileFor(folder, older.options) },
  };
}

export const stateFileFor = (folder: string, optionsKey: string): string => path.join(folder, `state-${optionsKey}`);

/** Named by a relative path, so that a project that is moved with its cache still knows its outputs. */
export const folderFor = (root: string, cachedir: string): string =>
  path.join(cachedir, keyOf(relativeName(root, cachedir)));

export function removeUnusedStates({ folder }: Store, keysInUse: ReadonlySet<string>): void {
  for (const { name } of listFolder(folder)) {
    const key = /^state-([^.]*)/.exec(name)?.[1];
    if (key !== undefined && !keysInUse.has(key)) rmSync(path.join(folder, name));
  }
}

/** Lends a folder for staging. The caller holds the lock. */
export function withStoreScratch<T>({ folder }: Store, use: (scratch: string) => Promise<T>): Promise<T> {
  const parent = path.join(folder, 'scratch');
  // A killed build may have left one.
  removeTree(parent);
  return withScratch(parent, use);
}

// While such a file exists, outputs that differ from the state may be our own. Its name ends in a key of options.
const PUBLISHING = 'publishing-';
const publishingFiles = ({ folder }: Store): string[] =>
  listFolder(folder).flatMap(({ name }) => (name.startsWith(PUBLISHING) ? [path.join(folder, name)] : []));

export const wasPublishInterrupted = (store: Store): boolean => publishingFiles(store).length > 0;
export const beginPublishing = ({ folder, taskId }: Store): void =>
  writeWithFolder(path.join(folder, PUBLISHING + taskId.options), '');

/** Another task's mark stays until that task has repaired its outputs, or is no longer in the ledger. */
export function endPublishing(store: Store, othersKeys: ReadonlySet<string>): void {
  for (const file of publishingFiles(store)) {
    const key = path.basename(file).slice(PUBLISHING.length);
    if (key === store.taskId.options || !othersKeys.has(key)) rmSync(file, { force: true });
  }
}

// The time of the last build can be looked up before the stream has shown which task it is.
const markerFile = (config: Config): string => path.join(config.cachedir, 'built', optionsKey(config));

export const lastBuildTime = (config: Config): number => statOf(markerFile(config))?.mtimeMs ?? 0;

export const noteBuildTime = (config: Config): void => writeWithFolder(markerFile(config), 'The last build.\n');
