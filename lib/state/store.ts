import { rmSync } from 'node:fs';
import path from 'node:path';
import type { Setup, Store } from '../model/task.js';
import type { Config } from '../options/config.js';
import { keyOf } from '../system/hash.js';
import { isFile, statOf } from '../system/stat.js';
import { removeUnused } from '../system/unused.js';
import { listFolder } from '../system/walk.js';
import { withScratch } from '../system/scratch.js';
import { removeTree, writeWithFolder } from '../system/write.js';
import { relativeName } from './portable.js';
import { olderKeysOf, optionsKey, taskIdOf } from './task-id.js';

/**
 * Returns where a task's outputs, ledger and state are kept. `bases` are the base folders of a stream's globs, sorted,
 * or undefined without a stream.
 */
export function storeFor({ config, warm }: Setup, bases: readonly string[] | undefined): Store {
  const { cachedir, basedir, projectFolders } = config;
  const taskId = taskIdOf(config, bases ?? []);
  const older = olderKeysOf(config, bases ?? []);
  // Streams without a destdir each get a folder in the cache.
  const isPrivate = config.destdir === undefined && bases !== undefined;
  const privateKey = keyOf([relativeName(basedir, cachedir), taskId.options, taskId.selection, config.incremental]);
  const folder = isPrivate ? path.join(cachedir, privateKey) : folderFor(config.destdir ?? basedir, cachedir);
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

/** Returns the path of the state's index for the tasks with this key of options. */
export const stateFileFor = (folder: string, optionsKey: string): string => path.join(folder, `state-${optionsKey}`);

/**
 * Returns the folder in `cachedir` that describes an output folder. It is named after a relative path, so that a
 * project that is moved with its `cachedir` still knows its outputs.
 */
export const folderFor = (root: string, cachedir: string): string =>
  path.join(cachedir, keyOf(relativeName(root, cachedir)));

/** Removes the files of every state whose key of options is not among `keysInUse`. */
export function removeUnusedStates({ folder }: Store, keysInUse: ReadonlySet<string>): void {
  for (const { name } of listFolder(folder)) {
    const key = /^state-([^.]*)/.exec(name)?.[1];
    if (key !== undefined && !keysInUse.has(key)) rmSync(path.join(folder, name));
  }
}

/** Calls `use` with a temporary folder for staging. The caller holds the lock. */
export function withStoreScratch<T>({ folder }: Store, use: (scratch: string) => Promise<T>): Promise<T> {
  const parent = path.join(folder, 'scratch');
  // A killed build may have left its temporary folder behind.
  removeTree(parent);
  return withScratch(parent, use);
}

// A marker file with this prefix and a key of options exists while a task publishes. As long as it does, outputs that
// differ from the state may be the plugin's own.
const PUBLISHING = 'publishing-';
const publishingFiles = ({ folder }: Store): string[] =>
  listFolder(folder).flatMap(({ name }) => (name.startsWith(PUBLISHING) ? [path.join(folder, name)] : []));

/** Returns whether any task began to publish into this store's output folder, and did not finish. */
export const wasPublishInterrupted = (store: Store): boolean => publishingFiles(store).length > 0;

/** Writes this task's marker file, before any output is changed. */
export const beginPublishing = ({ folder, taskId }: Store): void =>
  writeWithFolder(path.join(folder, PUBLISHING + taskId.options), '');

/**
 * Removes this task's marker file. Another task's stays until that task has repaired its outputs, or left the ledger.
 */
export function endPublishing(store: Store, keysInUse: ReadonlySet<string>): void {
  for (const file of publishingFiles(store)) {
    const key = path.basename(file).slice(PUBLISHING.length);
    if (key === store.taskId.options || !keysInUse.has(key)) rmSync(file, { force: true });
  }
}

// This file is named after the options alone, so that it can be found before the stream has shown which task it is.
const buildTimeFile = (config: Config): string => path.join(config.cachedir, 'built', optionsKey(config));

/** Returns when a build with these options last finished, in milliseconds, or 0 if none has. */
export const lastBuildTime = (config: Config): number => statOf(buildTimeFile(config))?.mtimeMs ?? 0;

/** Records that a build with these options has just finished, and forgets the options that have long gone unused. */
export function recordBuildTime(config: Config): void {
  const file = buildTimeFile(config);
  writeWithFolder(file, 'The last build.\n');
  removeUnused(path.dirname(file), isFile);
}
