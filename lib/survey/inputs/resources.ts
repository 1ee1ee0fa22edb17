import { existsSync } from 'node:fs';
import path from 'node:path';
import { pathsIn } from '../../compilers/raw-arguments.js';
import type { Processing } from '../../model/processing.js';
import { splitPath } from '../../options/path-syntax.js';
import { keyOf } from '../../system/hash.js';
import { isInside, unique } from '../../system/paths.js';
import { isDirectory } from '../../system/stat.js';

// This file decides which files matter because processors or plugins read them, though javac does not.

/**
 * Says why a file matters, from its name below `entry`, which is on a path or is an output folder. A change to `code`
 * compiles everything, and a change to a `resource` runs the processors.
 */
export type ConcernRule = (name: string, entry: string) => 'code' | 'resource' | undefined;

/** Says which entries of a jar are code that runs in the compiler, and which are resources that processors read. */
export interface JarRule {
  /** A key for the rule. A jar's stored JarInfo holds only while this stays the same. */
  readonly key: string;
  /** False when no class file can count as code or as a resource, so that class files can be skipped. */
  readonly readsClasses: boolean;
  isCode(name: string): boolean;
  isResource(name: string): boolean;
}

/** Matches the service files through which javac finds processors and plugins. */
export const SERVICES =
  /(^|\/)META-INF\/services\/(javax\.annotation\.processing\.Processor|com\.sun\.source\.util\.Plugin)$/i;

/** Matches the files that web bundlers write beside the classes. They count only if a processor looked for them. */
const FRONT_END_ASSET =
  /\.([cm]?js|map|css|html?|svg|png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|eot|wasm|webmanifest|gz|br)$/i;

const mayBeResource = (name: string): boolean => !FRONT_END_ASSET.test(name) && !/\.(class|java)$/.test(name);

/** Returns the rule for files in folders, from what the processors looked for. `args` are javac's raw arguments. */
export function concernRule(
  processing: Processing,
  args: readonly string[],
  classpath: readonly string[],
): ConcernRule {
  const isCode = nameMatcher(processing.code);
  const isResource = nameMatcher(processing.resources);
  const codeFolders = new Set(processing.hidesCode ? foldersWithCode(args, classpath) : []);
  return (name, entry) => {
    if (isCode(name) || (codeFolders.has(entry) && !FRONT_END_ASSET.test(name))) return 'code';
    return (processing.readsAnyResource && mayBeResource(name)) || isResource(name) ? 'resource' : undefined;
  };
}

/** Returns the rule for the entries of jars, from what the processors looked for. `args` are javac's raw arguments. */
export function jarRule(processing: Processing | undefined, args: readonly string[]): JarRule {
  // With a path of their own, processors load nothing from the classpath.
  const runsFromClasspath = processing !== undefined && pathsIn(args, 'processors').length === 0;
  const code = runsFromClasspath ? processing.code : [];
  const resources = processing?.resources ?? [];
  const isAllCode = runsFromClasspath && processing.hidesCode;
  const readsAny = processing?.readsAnyResource ?? false;
  return {
    key: keyOf([[...code].sort(), [...resources].sort(), isAllCode, readsAny]),
    readsClasses: code.length > 0 || isAllCode || resources.some((name) => name.endsWith('.class')),
    isCode: isAllCode ? () => true : nameMatcher(code),
    isResource: readsAny ? () => true : nameMatcher(resources),
  };
}

/** Returns the existing files and folders that the values of -A options name, as processors may read them. */
export function namedByOptions(args: readonly string[], basedir: string): string[] {
  const named = args
    .flatMap((argument) => /^-A[^=]+=(.+)$/.exec(argument)?.[1] ?? [])
    .flatMap((value) => [value, ...value.split(',').flatMap((item) => splitPath(item))])
    // A forked javac runs in basedir, and the resident one in this process's working directory.
    .flatMap((value) => [path.resolve(basedir, value), path.resolve(value)])
    // A value such as "/" is more likely part of a URL than a folder above the project.
    .filter((file) => file === basedir || !isInside(basedir, file));
  return unique(named).filter(existsSync);
}

/**
 * Returns what a processor may read in the project's resource folders, once it knows the path of an output folder. Spring's
 * looks there for a file that the Filer did not find. `filesBelow` walks a folder.
 */
export function reachedByPath(
  { resources, readsAnyResource }: Processing,
  folders: readonly string[],
  filesBelow: (folder: string) => string[],
): string[] {
  return folders.filter(isDirectory).flatMap((folder) => [
    ...resources
      .filter(Boolean)
      .map((name) => path.join(folder, name))
      .filter(existsSync),
    ...(readsAnyResource ? filesBelow(folder).filter(mayBeResource) : []),
  ]);
}

/**
 * Returns a test of whether a file is one of those that were looked for. A name that was looked for may be that of a
 * folder above the file, or start below a module's folder. Letter case is ignored, as some disks ignore it.
 */
function nameMatcher(names: readonly string[]): (name: string) => boolean {
  const wanted = new Set(names.map((name) => name.toLowerCase().replace(/\/$/, '')));
  const isWanted = (name: string): boolean =>
    wanted.has(name) || (name.includes('/') && isWanted(name.slice(0, name.lastIndexOf('/'))));
  return (name) =>
    wanted.size > 0 && [name, name.slice(name.indexOf('/') + 1)].some((candidate) => isWanted(candidate.toLowerCase()));
}

/**
 * Returns the path entries from which processors or plugins may be loaded. javac and Error Prone find what they run
 * through service files, unless -processor names it.
 */
function foldersWithCode(args: readonly string[], classpath: readonly string[]): string[] {
  const processorpath = pathsIn(args, 'processors');
  return (processorpath.length > 0 ? processorpath : classpath).filter(
    (entry) => args.includes('-processor') || isDirectory(path.join(entry, 'META-INF', 'services')),
  );
}
