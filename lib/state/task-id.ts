import type { TaskId } from '../model/ledger.js';
import type { Config } from '../options/config.js';
import { OPTION_NAMES, OPTIONS } from '../options/table.js';
import { keyOf } from '../system/hash.js';
import { portableKey, relativeName } from './portable.js';

/** The options that can change a class file, and so are part of a state's key. */
export const KEYED_OPTIONS = OPTION_NAMES.filter((name) => OPTIONS[name].changesClasses);

/** The options in the keys of ledger 1 and states 1 and 2, in their order. Users have these keys on disk. */
const OLDER_KEYED_OPTIONS = [
  'basedir',
  'classpath',
  'sourcepath',
  'bootclasspath',
  'extdirs',
  'modulepath',
  'upgrademodulepath',
  'modulesourcepath',
  'nativeheaderdir',
  'encoding',
  'nowarn',
  'deprecation',
  'optimize',
  'debug',
  'debuglevel',
  'source',
  'target',
  'release',
  'includeAntRuntime',
  'includeJavaRuntime',
  'executable',
  'includeDestClasses',
  'compilerarg',
  'createMissingPackageInfoClass',
  'javaHome',
] as const;

/** Returns the TaskId for a `taskname`, a key of options and a key of the selection of sources. */
export const makeTaskId = (name: string | undefined, options: string, selection: string): TaskId => ({
  key: keyOf([selection, options, name]),
  name,
  options,
  selection,
});

/** Returns a task's identity. `bases` are the base folders of a stream's globs, sorted. */
export const taskIdOf = (config: Config, bases: readonly string[]): TaskId =>
  makeTaskId(config.taskname, optionsKey(config), portableKey(selectionOf(config, bases), config.projectFolders));

/**
 * Returns the key of a task's options. Tasks with the same key have one state, and form one program. A `taskname` sets
 * a task apart. Options that are not set are left out, so that a release can add one without changing every key.
 */
export function optionsKey(config: Config): string {
  const isSet = (value: unknown): boolean =>
    value !== undefined && value !== false && (!Array.isArray(value) || value.length > 0);
  const values = KEYED_OPTIONS.map((name) => [name, config[name]] as const).filter(
    ([name, value]) => isSet(value) || (name === 'sourcepath' && value),
  );
  // The key covers `basedir`, because two projects may have the same `destdir` and `cachedir`.
  const basedirName = relativeName(config.basedir, config.destdir ?? config.basedir);
  const options = Object.fromEntries(values.sort(([a], [b]) => (a < b ? -1 : 1)));
  return portableKey([compilerKind(config), basedirName, config.taskname, options], config.projectFolders);
}

/** Returns the keys that the releases with ledger 1 computed for this task. */
export const olderKeysOf = (config: Config, bases: readonly string[]): { options: string; selection: string } => ({
  options: keyOf([compilerKind(config), OLDER_KEYED_OPTIONS.map((name) => config[name])]),
  selection: keyOf(selectionOf(config, bases)),
});

/** Returns the compiler's name for a key. A resident and a forked javac count as one, as they give the same bytes. */
const compilerKind = ({ compiler }: Config): string => compiler.kind.replace('extJavac', 'modern');

function selectionOf(config: Config, bases: readonly string[]): unknown {
  const { srcdir, includes, excludes, includesfile, excludesfile, selectionId } = config;
  return selectionId ?? [bases, srcdir, includes, excludes, includesfile, excludesfile];
}
