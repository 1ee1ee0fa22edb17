import type { Diagnostic } from './result.js';

/** A compiler of your own, for the `compiler` option. */
export interface CompilerAdapter {
  /** The adapter's name. It is shown in messages, and matched by the `compiler` of a `compilerarg`. */
  name?: string;
  /** The file extensions of the sources that it compiles, as `foo`, `.foo` or `*.foo`. Default: `['java']`. */
  extensions?: readonly string[];
  /**
   * Compiles one batch of sources, and returns whether that succeeded. Throw only when the compiler cannot run at all:
   * an exception fails the build whatever `failonerror` says.
   */
  compile(job: CompileJob): boolean | CompileOutcome | Promise<boolean | CompileOutcome>;
}

/** One batch of sources for a `CompilerAdapter` to compile. Paths are absolute, with globs expanded. */
export interface CompileJob {
  /** The sources to compile. */
  readonly files: readonly string[];
  /** The folder into which classes must be written. When it is undefined, they go beside the sources. */
  readonly destdir: string | undefined;
  readonly basedir: string;
  /** The classpath, which starts with `destdir` unless `includeDestClasses` is off. */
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
  /** Returns the arguments that a current javac would get, without the files. */
  javacArguments(): string[];
  /** Runs a program in `basedir`, without a shell, and returns its output. Exit status 0 counts as success. */
  run(command: string, args: readonly string[]): Promise<CompileOutcome>;
}

/**
 * The task's options that concern the compiler, apart from its paths. Each has the meaning of the option of that name.
 */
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

/** What an adapter reports about one batch. */
export interface CompileOutcome {
  success: boolean;
  /** What the compiler printed. Lines in javac's format become diagnostics. */
  output?: string;
  /** Diagnostics beyond those in `output`. */
  diagnostics?: readonly Diagnostic[];
}
