import path from 'node:path';
import { mapPaths, withFilesRead } from '../compilers/raw-arguments.js';
import { LOMBOK_CONFIG } from '../formats/lombok-config.js';
import type { FolderRule, Footprint } from '../model/footprint.js';
import type { Task } from '../model/task.js';
import type { Config } from '../options/config.js';
import { createSelection } from '../survey/sources/selection.js';
import { splitGlob } from '../system/globs.js';
import { keyOf } from '../system/hash.js';
import { foldersUpFrom } from '../system/paths.js';
import { sizeAndTimeOf } from '../system/stat.js';
import { mayEnter } from '../system/walk.js';

// This file notes what a task's options say that it reads and writes. What only a survey can find is noted in
// survey/inputs/inputs.ts.

/** What javac reads below an entry of a path. */
const CLASSES: FolderRule = {
  key: 'classes',
  enters: mayEnter,
  reads: (name) => /\.(class|java|jar|jmod|zip)$/i.test(name),
};
const JARS: FolderRule = { key: 'jars', enters: () => false, reads: (name) => /\.jar$/i.test(name) };
/** The rule for a folder in which source roots are looked for. */
export const ANY_SOURCES: FolderRule = {
  key: 'any sources',
  enters: mayEnter,
  reads: (name) => name.endsWith('.java'),
};

/** Notes all that follows from the options alone, and so is known even if the task cannot be made. */
export function noteOptions(config: Config, footprint: Footprint): void {
  const { basedir, destdir, generatedsourcesdir, nativeheaderdir, cachedir, tempdir } = config;
  for (const folder of [destdir, generatedsourcesdir, nativeheaderdir, cachedir, tempdir])
    if (folder !== undefined) footprint.writesInto(folder);
  const args = config.compilerarg.flatMap(({ values }) => values);
  const argumentFiles = args.filter((argument) => /^@[^@]/.test(argument)).map((argument) => argument.slice(1));
  for (const file of [...config.includesfile, ...config.excludesfile, ...argumentFiles])
    footprint.reads(path.resolve(basedir, file));
  for (const entry of [...config.srcdir, ...config.modulesourcepath]) {
    const { base, pattern } = splitGlob(entry);
    const holdsRoots = pattern !== undefined || config.modulesourcepath.length > 0;
    if (holdsRoots) footprint.readsSources(base, ANY_SOURCES);
    else footprint.reads(entry);
  }

  const { classpath, sourcepath = [], bootclasspath, extdirs, modulepath, upgrademodulepath, processorpath } = config;
  const paths = [classpath, sourcepath, bootclasspath, extdirs, modulepath, upgrademodulepath, processorpath];
  for (const entry of paths.flat()) noteEntry(entry, footprint);
  mapPaths(withFilesRead(args, config), (entry, role) => {
    if (role.startsWith('-')) footprint.writesInto(path.resolve(basedir, entry));
    else noteEntry(path.resolve(basedir, entry), footprint);
    return [entry];
  });
}

/** Notes a task's source roots, and each place where Lombok would find a configuration for them. */
export function noteSources({ config, roots, extensions }: Task, footprint: Footprint): void {
  const selection = createSelection(config);
  const { includes, excludes, includesfile, excludesfile, casesensitive, defaultexcludes } = config;
  const patternFiles = [...includesfile, ...excludesfile].map(sizeAndTimeOf);
  const rule: FolderRule = {
    key: keyOf([extensions, includes, excludes, patternFiles, casesensitive, defaultexcludes]),
    enters: (name) => !selection.skipsFolder(name),
    reads: (name) =>
      path.posix.basename(name) === LOMBOK_CONFIG ||
      (extensions.some((extension) => name.endsWith(extension)) && selection.selects(name)),
  };
  for (const { folder } of roots) {
    footprint.readsSources(folder, rule);
    for (const above of foldersUpFrom(path.dirname(folder))) footprint.reads(path.join(above, LOMBOK_CONFIG));
  }
}

function noteEntry(entry: string, footprint: Footprint): void {
  const { base, pattern } = splitGlob(entry);
  footprint.reads(base, pattern !== undefined && /^(\*|[^/]*\.jar)$/i.test(pattern) ? JARS : CLASSES);
}
