import type { Diagnostic } from './result.js';

/** A compiler of your own, for the `compiler` option. */
export interface CompilerAdapter {
  /** Shown in messages, and matched by the `compiler` of a `compilerarg`. */
  name?: string;
  /** The sources it takes, as `foo`, `.foo` or `*.foo`. Default: `['java']`. */
  extensions?: readonly string[];
  /** Compiles one batch. Throw only when the compiler cannot run at all: that fails whatever `failonerror` says. */
  compile(job: CompileJob): boolean | CompileOutcome | Promise<boolean | CompileOutcome>;
}

/** One batch. Paths are absolute, with globs expanded. */
export interface CompileJob {
  readonly files: readonly string[];
  /** Where classes must go. Without it, they go beside the sources. */
  readonly destdir: string | undefined;
  readonly basedir: string;
  /** Starts with `destdir` unless `includeDestClasses` is off. */
  readonly classpath: readonly string[];
  readonly sourcepath: readonly string[];
  readonly bootclasspath: readonly string[];
  readonly extdirs: readonly string[];
  readonly modulepath: readonly string[];
  readonly upgrademodulepath: readonly string[];
  readonly modulesourcepath: readonly string[];
  readonly nativeheaderdir: string | undefined;
  readonly encoding: string | undefined;
  /** The `compilerarg` entries that apply to this adapter. */
  readonly compilerargs: readonly string[];
  /** The task's other settings. */
  readonly options: CompilerSettings;
  /** The task's `adapterOptions`, unchanged. */
  readonly adapterOptions: unknown;
  /** The arguments that a current javac would get, without the files. */
  javacArguments(): string[];
  /** Runs a program in `basedir`, without a shell. Exit status 0 is success. */
  run(command: string, args: readonly string[]): Promise<CompileOutcome>;
}

export interface CompilerSettings {
  readonly debug: boolean;
  readonly debuglevel: string | undefined;
  readonly deprecation: boolean;
  readonly depend: boolean;
  readonly nowarn: boolean;
  readonly optimize: boolean;
  readonly verbose: boolean;
  readonly source: string | undefined;
  readonly target: string | undefined;
  readonly release: string | undefined;
  readonly executable: string | undefined;
  readonly memoryInitialSize: string | undefined;
  readonly memoryMaximumSize: string | undefined;
}

export interface CompileOutcome {
  success: boolean;
  /** What the compiler printed. Lines in javac's format become diagnostics. */
  output?: string;
  /** Diagnostics beyond those in `output`. */
  diagnostics?: readonly Diagnostic[];
}
