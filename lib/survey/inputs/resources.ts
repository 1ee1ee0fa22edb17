import { existsSync } from 'node:fs';
import path from 'node:path';
import { pathsIn } from '../../compilers/raw-arguments.js';
import type { Processing } from '../../model/processing.js';
import { splitPath } from '../../options/path-syntax.js';
import { keyOf } from '../../system/hash.js';
import { isInside, unique } from '../../system/paths.js';
import { isDirectory } from '../../system/stat.js';

// The files that processors and plugins read, though javac does not.

/** A change to `code` compiles everything, and one to a `resource` runs the processors. */
export type Concern = 'code' | 'resource' | undefined;

/** Judges a file by its name below `entry`, which is on a path or is an output folder. */
export type ConcernRule = (name: string, entry: string) => Concern;

/** Judges the entries of a jar. */
export interface JarRule {
  readonly key: string;
  /** False when neither test can hold for a class file. */
  readonly readsClasses: boolean;
  isCode(name: string): boolean;
  isResource(name: string): boolean;
}

/** Through these, javac finds processors and plugins. */
export const SERVICES =
  /(^|\/)META-INF\/services\/(javax\.annotation\.processing\.Processor|com\.sun\.source\.util\.Plugin)$/i;

/** Bundlers write these beside the classes. */
const FRONT_END_ASSET =
  /\.([cm]?js|map|css|html?|svg|png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|eot|wasm|webmanifest|gz|br)$/i;

/** `args` are javac's raw arguments. */
export function concernRule(
  processing: Processing,
  args: readonly string[],
  classpath: readonly string[],
): ConcernRule {
  const [isCode, isResource] = [matcher(processing.code), matcher(processing.resources)];
  const unseen = new Set(processing.hidesCode ? foldersWithCode(args, classpath) : []);
  return (name, entry) => {
    if (isCode(name) || (unseen.has(entry) && !FRONT_END_ASSET.test(name))) return 'code';
    const mayBeRead = processing.readsAnyResource && !FRONT_END_ASSET.test(name) && !/\.(class|java)$/.test(name);
    return mayBeRead || isResource(name) ? 'resource' : undefined;
  };
}

export function jarRule(processing: Processing | undefined, args: readonly string[]): JarRule {
  // With a path of their own, processors load nothing from the classpath.
  const runsFromClasspath = processing !== undefined && pathsIn(args, 'processors').length === 0;
  const [code, resources] = [runsFromClasspath ? processing.code : [], processing?.resources ?? []];
  const isAllCode = runsFromClasspath && processing.hidesCode;
  const readsAny = processing?.readsAnyResource ?? false;
  return {
    key: keyOf([[...code].sort(), [...resources].sort(), isAllCode, readsAny]),
    readsClasses: code.length > 0 || isAllCode || resources.some((name) => name.endsWith('.class')),
    isCode: isAllCode ? () => true : matcher(code),
    isResource: readsAny ? () => true : matcher(resources),
  };
}

/** The files and folders that -A options name. */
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

/** A name that was looked for may be a folder's, or start below a module's folder. Some disks ignore letter case. */
function matcher(names: readonly string[]): (name: string) => boolean {
  const wanted = new Set(names.map((name) => name.toLowerCase().replace(/\/$/, '')));
  const isWanted = (name: string): boolean =>
    wanted.has(name) || (name.includes('/') && isWanted(name.slice(0, name.lastIndexOf('/'))));
  return (name) =>
    wanted.size > 0 && [name, name.slice(name.indexOf('/') + 1)].some((each) => isWanted(each.toLowerCase()));
}

/** javac and Error Prone find what they run through services, unless -processor names it. */
function foldersWithCode(args: readonly string[], classpath: readonly string[]): string[] {
  const own = pathsIn(args, 'processors');
  return (own.length > 0 ? own : classpath).filter(
    (entry) => args.includes('-processor') || isDirectory(path.join(entry, 'META-INF', 'services')),
  );
}
