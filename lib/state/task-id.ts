import type { TaskId } from '../model/ledger.js';
import type { Config } from '../options/config.js';
import { OPTION_NAMES, OPTIONS } from '../options/table.js';
import { keyOf } from '../system/hash.js';
import { portableKey, relativeName } from './portable.js';

export const KEYED_OPTIONS = OPTION_NAMES.filter((name) => OPTIONS[name].changesClasses);

/** The options in the keys of ledger 1 and states 1 and 2, in their order. Users have these keys on disk. */
const OLDER_KEYED = [
  ...(['basedir', 'classpath', 'sourcepath', 'bootclasspath', 'extdirs', 'modulepath', 'upgrademodulepath'] as const),
  ...(['modulesourcepath', 'nativeheaderdir', 'encoding', 'nowarn', 'deprecation', 'optimize', 'debug'] as const),
  ...(['debuglevel', 'source', 'target', 'release', 'includeAntRuntime', 'includeJavaRuntime', 'executable'] as const),
  ...(['includeDestClasses', 'compilerarg', 'createMissingPackageInfoClass', 'javaHome'] as const),
];

export const makeTaskId = (name: string | undefined, options: string, selection: string): TaskId => ({
  key: keyOf([selection, options, name]),
  name,
  options,
  selection,
});

/** `bases` are the starts of a stream's globs, sorted. */
export const taskIdOf = (config: Config, bases: readonly string[]): TaskId =>
  makeTaskId(config.taskname, optionsKey(config), portableKey(selectionOf(config, bases), config.projectFolders));

/**
 * Tasks with one key share a state, and form one program. A `taskname` sets a task apart. Options that are not set are
 * left out, so that a release can add one without changing every key.
 */
export function optionsKey(config: Config): string {
  const isSet = (value: unknown): boolean =>
    value !== undefined && value !== false && (!Array.isArray(value) || value.length > 0);
  const values = KEYED_OPTIONS.map((name) => [name, config[name]] as const).filter(
    ([name, value]) => isSet(value) || (name === 'sourcepath' && value),
  );
  // Two projects may share a destdir and a cachedir.
  const place = relativeName(config.basedir, config.destdir ?? config.basedir);
  return portableKey(
    [compilerKind(config), place, config.taskname, Object.fromEntries(values.sort(([a], [b]) => (a < b ? -1 : 1)))],
    config.projectFolders,
  );
}

export const olderKeysOf = (config: Config, bases: readonly string[]): { options: string; selection: string } => ({
  options: keyOf([compilerKind(config), OLDER_KEYED.map((name) => config[name])]),
  selection: keyOf(selectionOf(config, bases)),
});

/** Resident and forked, javac gives the same bytes. */
const compilerKind = ({ compiler }: Config): string => compiler.kind.replace('extJavac', 'modern');

function selectionOf(
  { srcdir, includes, excludes, includesfile, excludesfile, selectionId }: Config,
  bases: readonly string[],
): unknown {
  return selectionId ?? [bases, srcdir, includes, excludes, includesfile, excludesfile];
}
