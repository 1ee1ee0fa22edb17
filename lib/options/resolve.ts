import path from 'node:path';
import { isJavac, property, type Config } from './config.js';
import { unique } from '../system/paths.js';
import { isFile } from '../system/stat.js';
import { chooseCompiler } from './choose-compiler.js';
import { byName, show } from './complaints.js';
import { OPTION_NAMES, OPTIONS, type OptionName, type ParsedOptions } from './table.js';
import { projectFolders } from './project-folders.js';
import * as is from './values.js';

/** The options in which a `..` is not a path from `basedir`, and so names no project folder. */
const NOT_PROJECT_PATHS: readonly OptionName[] = ['basedir', 'properties', 'adapterOptions', 'buildcache'];

/** The options that make sense only with a build file, each with the options that can name one for it. */
const NEEDS_BUILD_FILE: readonly (readonly [OptionName, readonly OptionName[]])[] = [
  ['scope', ['pom', 'gradle']],
  ['mavenargs', ['pom']],
  ['gradleargs', ['gradle']],
  ['prepare', ['pom', 'gradle']],
];

/** Checks the user's options and settles their defaults. Throws a TypeError that names what is wrong. */
export function resolveOptions(input: unknown): Config {
  const raw = input ?? {};
  if (!is.isObject(raw)) throw new TypeError(`The options must be an object, but they are ${show(input)}.`);
  const values = byName(raw, OPTION_NAMES, 'option');
  const options = withProperties(withReferences(parse(values), [...values.keys()]));
  checkCombinations(options, values);

  const compiler = chooseCompiler(options);
  const isJdkJavac = isJavac(compiler) && options.executable === undefined;
  const pathValues = [...values].filter(([name]) => !NOT_PROJECT_PATHS.includes(name)).map(([, value]) => value);
  const isSpecified = (name: OptionName): boolean =>
    isSet(options[name]) && (values.has(name) || values.has(refOf(name)));
  return Object.freeze({
    ...options,
    compiler,
    incremental: options.incremental ?? (isJdkJavac ? 'dependencies' : 'timestamps'),
    failonerror: options.proceed === undefined ? options.failonerror : !options.proceed,
    projectFolders: projectFolders(options.basedir, pathValues),
    rawOptions: values,
    addedRoots: [],
    buildFileFolder: buildFileFolderOf(options),
    specified: new Set(OPTION_NAMES.filter(isSpecified)),
  });
}

function buildFileFolderOf({ pom, gradle, basedir }: ParsedOptions): string {
  if (pom !== undefined) return path.dirname(pom);
  return gradle !== undefined && isFile(gradle) ? path.dirname(gradle) : (gradle ?? basedir);
}

/** Parses every option. `basedir` and `references` come first, as the others are resolved against them. */
function parse(values: ReadonlyMap<OptionName, unknown>): ParsedOptions {
  const context = { basedir: process.cwd(), references: {} };
  const basedir = is.file(values.get('basedir') ?? '', { ...context, name: 'basedir' });
  const references = OPTIONS.references.parse(values.get('references'), { ...context, name: 'references' });
  const valueOf = (name: OptionName): unknown => OPTIONS[name].parse(values.get(name), { name, basedir, references });
  return Object.fromEntries(OPTION_NAMES.map((name) => [name, valueOf(name)])) as ParsedOptions;
}

/** Merges each path with its reference, in the order in which they were written, as Ant does. */
function withReferences(options: ParsedOptions, order: readonly OptionName[]): ParsedOptions {
  const merged = OPTION_NAMES.filter((name) => order.includes(refOf(name))).map((name) => {
    const parts = order.filter((key) => key === name || key === refOf(name));
    return [name, unique(parts.flatMap((key) => options[key]))] as const;
  });
  return { ...options, ...Object.fromEntries(merged) };
}

/** Fills in the options that Ant takes from properties when they are not specified. */
function withProperties(options: ParsedOptions): ParsedOptions {
  const orProperty = (option: 'source' | 'target' | 'tempdir', name: string): string | undefined =>
    options[option] ?? OPTIONS[option].parse(property(options, name), { ...options, name });
  return {
    ...options,
    source: orProperty('source', 'ant.build.javac.source'),
    target: orProperty('target', 'ant.build.javac.target'),
    tempdir: orProperty('tempdir', 'ant.tmpdir'),
  };
}

/** Throws if options contradict each other, or if one lacks another that it needs. */
function checkCombinations(options: ParsedOptions, values: ReadonlyMap<OptionName, unknown>): void {
  for (const name of ['srcdir', 'sourcepath'] as const) {
    if (options.modulesourcepath.length > 0 && isSet(options[name])) {
      throw new TypeError(`The options "modulesourcepath" and "${name}" cannot be combined. Remove "${name}".`);
    }
  }
  if (options.pom !== undefined && options.gradle !== undefined)
    throw new TypeError('The options "pom" and "gradle" cannot be combined. Keep one.');
  for (const [name, needed] of NEEDS_BUILD_FILE) {
    if (values.has(name) && options[name] !== false && needed.every((other) => options[other] === undefined))
      throw new TypeError(`The option "${name}" needs the option "${needed.join('" or "')}".`);
  }
  if (values.has('failonerror') && options.proceed === options.failonerror) {
    throw new TypeError('The options "failonerror" and "proceed" contradict each other. Keep one.');
  }
}

/** Returns the name of a path option's twin that takes a reference, such as `classpathref`. Other options have none. */
const refOf = (name: OptionName): OptionName => `${name}ref` as OptionName;

const isSet = (value: unknown): boolean => (Array.isArray(value) ? value.length > 0 : Boolean(value));
