import type { ParsedOptions } from './config.js';
import { compilerArguments } from './compilerarg.js';
import * as is from './values.js';
import type { Options } from './types.js';

const path = is.withDefault(is.path, []);
const reference = is.withDefault(is.reference, []);
const patterns = is.withDefault(is.patterns, []);
const files = is.withDefault(is.files, []);
const file = is.optional(is.file);
const text = is.optional(is.text);
const memory = is.optional(is.matching(/^\d+[kmgt]?$/i, 'a size such as "512m" or "2g"'));
const flag = (fallback: boolean): is.Parser<boolean> => is.withDefault(is.flag, fallback);
const object: is.Parser<Record<string, unknown>> = (value, context) => is.object(value ?? {}, context);

/** Every option, with its check and its default. The type keeps it in step with Options and Config. */
export const OPTIONS: { readonly [Name in keyof Options | keyof ParsedOptions]: is.Parser<ParsedOptions[Name]> } = {
  basedir: (_value, { basedir }) => basedir,
  srcdir: path,
  destdir: file,
  includes: patterns,
  excludes: patterns,
  includesfile: files,
  excludesfile: files,
  defaultexcludes: flag(true),
  casesensitive: flag(true),
  followsymlinks: flag(true),
  classpath: path,
  classpathref: reference,
  sourcepath: is.optional(is.path),
  sourcepathref: is.optional(is.reference),
  bootclasspath: path,
  bootclasspathref: reference,
  extdirs: path,
  modulepath: path,
  modulepathref: reference,
  upgrademodulepath: path,
  upgrademodulepathref: reference,
  modulesourcepath: path,
  modulesourcepathref: reference,
  nativeheaderdir: file,
  encoding: text,
  nowarn: flag(false),
  deprecation: flag(false),
  verbose: flag(false),
  optimize: flag(false),
  debug: flag(false),
  debuglevel: is.optional(
    is.matching(/^(none|(lines|vars|source)(,(lines|vars|source))*)$/, '"none", or some of "lines,vars,source"'),
  ),
  depend: flag(false),
  source: text,
  target: text,
  release: text,
  includeAntRuntime: flag(false),
  includeJavaRuntime: flag(false),
  includeDestClasses: flag(true),
  compiler: is.optional(is.compiler),
  compilerclasspath: path,
  compilerarg: is.withDefault(compilerArguments, []),
  adapterOptions: (value) => value,
  fork: flag(false),
  executable: is.optional(is.program),
  memoryInitialSize: memory,
  memoryMaximumSize: memory,
  tempdir: file,
  failonerror: flag(true),
  proceed: is.optional(is.flag),
  errorProperty: text,
  updatedProperty: text,
  listfiles: flag(false),
  createMissingPackageInfoClass: flag(true),
  taskname: text,
  properties: object,
  references: object,
  javaHome: is.optional(is.javaHome),
  incremental: is.optional(is.oneOf(['dependencies', 'timestamps', false])),
  emit: is.optional(is.oneOf(['compiled', 'all'])),
  cachedir: (value, context) => is.file(value ?? 'node_modules/.cache/gulp-ant-javac', context),
  daemon: flag(false),
};
