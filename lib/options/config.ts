import type { CompilerAdapter, CompilerSettings } from '../model/adapter.js';

/** The options, checked and made absolute. Globs stay unexpanded: an earlier task may yet create their files. */
export interface Config extends Omit<ParsedOptions, 'compiler' | 'incremental'> {
  readonly compiler: CompilerChoice;
  readonly incremental: Incremental;
  /** The options that the user set to something other than false or an empty path. */
  readonly given: ReadonlySet<OptionName>;
}

export type OptionName = keyof ParsedOptions;
export type Incremental = 'dependencies' | 'timestamps' | false;
export type BuiltInCompiler = 'modern' | 'extJavac' | 'jikes' | 'jvc' | 'kjc' | 'gcj' | 'sj' | 'ecj';

export type CompilerChoice =
  | {
      readonly kind: BuiltInCompiler;
      readonly name: string;
      /** The JDK whose flags a versioned name asks for: 1 for 1.1, up to 10 for all from 10 on. */
      readonly version?: number;
    }
  | { readonly kind: 'custom'; readonly name: string; readonly adapter: CompilerAdapter | { module: string } };

export interface ParsedArgument {
  readonly values: readonly string[];
  readonly compiler: string | undefined;
}

type Paths = readonly string[];

export interface ParsedOptions extends CompilerSettings {
  readonly basedir: string;
  readonly srcdir: Paths;
  readonly destdir: string | undefined;
  readonly includes: readonly string[];
  readonly excludes: readonly string[];
  readonly includesfile: Paths;
  readonly excludesfile: Paths;
  readonly defaultexcludes: boolean;
  readonly casesensitive: boolean;
  readonly followsymlinks: boolean;
  readonly classpath: Paths;
  readonly classpathref: Paths;
  /** Empty means no source path; undefined means the source roots. */
  readonly sourcepath: Paths | undefined;
  readonly sourcepathref: Paths | undefined;
  readonly bootclasspath: Paths;
  readonly bootclasspathref: Paths;
  readonly extdirs: Paths;
  readonly modulepath: Paths;
  readonly modulepathref: Paths;
  readonly upgrademodulepath: Paths;
  readonly upgrademodulepathref: Paths;
  readonly modulesourcepath: Paths;
  readonly modulesourcepathref: Paths;
  readonly nativeheaderdir: string | undefined;
  readonly encoding: string | undefined;
  readonly includeAntRuntime: boolean;
  readonly includeJavaRuntime: boolean;
  readonly includeDestClasses: boolean;
  readonly compiler: string | CompilerAdapter | undefined;
  readonly compilerclasspath: Paths;
  readonly compilerarg: readonly ParsedArgument[];
  readonly adapterOptions: unknown;
  readonly fork: boolean;
  readonly tempdir: string | undefined;
  readonly failonerror: boolean;
  readonly proceed: boolean | undefined;
  readonly errorProperty: string | undefined;
  readonly updatedProperty: string | undefined;
  readonly listfiles: boolean;
  readonly createMissingPackageInfoClass: boolean;
  readonly taskname: string | undefined;
  /** The user's own object, which the result properties are written into. */
  readonly properties: Record<string, unknown>;
  readonly references: Readonly<Record<string, unknown>>;
  readonly javaHome: string | undefined;
  readonly incremental: Incremental | undefined;
  readonly emit: 'compiled' | 'all' | undefined;
  readonly cachedir: string;
  readonly daemon: boolean;
}

/** A project property as text, or undefined when it is not set. */
export function property({ properties }: Pick<Config, 'properties'>, name: string): string | undefined {
  const value = Object.hasOwn(properties, name) ? properties[name] : undefined;
  return value === undefined || value === null ? undefined : String(value);
}

/** A boolean property, by Ant's rule: any word but these three is false. */
export function flagProperty(config: Pick<Config, 'properties'>, name: string): boolean | undefined {
  const value = property(config, name);
  return value === undefined ? undefined : /^(true|yes|on)$/i.test(value);
}

/** The JDK's own compiler, resident or forked. */
export const isJavac = ({ kind }: CompilerChoice): boolean => kind === 'modern' || kind === 'extJavac';
