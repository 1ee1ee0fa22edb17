import { rmSync } from 'node:fs';
import path from 'node:path';
import type { Store } from '../model/task.js';
import type { Config } from '../options/config.js';
import { OPTION_NAMES, OPTIONS } from '../options/table.js';
import { keyOf } from '../system/hash.js';
import { statOf } from '../system/stat.js';
import { list } from '../system/walk.js';
import { withScratch } from '../system/scratch.js';
import { removeTree, writeWithFolder } from '../system/write.js';

const KEYED = OPTION_NAMES.filter((name) => OPTIONS[name].changesClasses);

const optionsKey = (config: Config): string =>
  keyOf([config.compiler.kind.replace('extJavac', 'modern'), KEYED.map((name) => config[name])]);

/** `bases` are the starts of a stream's globs, sorted; undefined without a stream. */
export function storeFor(config: Config, bases: readonly string[] | undefined): Store {
  const key = optionsKey(config);
  const { srcdir, includes, excludes, includesfile, excludesfile } = config;
  const selection = keyOf([bases ?? [], srcdir, includes, excludes, includesfile, excludesfile]);
  // Streams without a destdir each get a folder in the cache.
  const isPrivate = config.destdir === undefined && bases !== undefined;
  // Relative, so that a project that is moved with its cache still knows its outputs.
  const name = isPrivate
    ? [key, selection, config.incremental]
    : path.relative(config.cachedir, config.destdir ?? config.basedir).replaceAll(path.sep, '/');
  const folder = path.join(config.cachedir, keyOf(name));
  const destdir = isPrivate ? path.join(folder, 'classes') : config.destdir;
  return {
    destdir,
    root: destdir ?? config.basedir,
    folder,
    isPrivate,
    optionsKey: key,
    stateFile: path.join(folder, `state-${key}`),
    taskId: keyOf([selection, key]),
  };
}

export function removeUnusedStates({ folder }: Store, keysInUse: ReadonlySet<string>): void {
  for (const { name } of list(folder)) {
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

// While this file exists, outputs that differ from the state may be our own.
const publishingFile = ({ folder, optionsKey }: Store): string => path.join(folder, `publishing-${optionsKey}`);

export const wasCutShort = (store: Store): boolean => statOf(publishingFile(store)) !== undefined;
export const beginPublishing = (store: Store): void => writeWithFolder(publishingFile(store), '');
export const endPublishing = (store: Store): void => rmSync(publishingFile(store), { force: true });

// The time of the last build can be looked up before the stream has shown which task it is.
const markerFile = (config: Config): string =>
  path.join(config.cachedir, 'built', keyOf([config.destdir, optionsKey(config)]));

export const lastBuildTime = (config: Config): number => statOf(markerFile(config))?.mtimeMs ?? 0;

export const noteBuildTime = (config: Config): void => writeWithFolder(markerFile(config), 'The last build.\n');
