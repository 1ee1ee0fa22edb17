import type { Outcome } from '../model/compilation.js';
import type { CompilerPaths, Setup } from '../model/task.js';
import type { OptionName } from '../options/table.js';

/** Everything that an adapter needs for one run of a compiler. */
export interface Invocation extends Setup, CompilerPaths {
  readonly files: readonly string[];
  /** A folder for this build's temporary files. */
  readonly scratch: string;
  /** The file that describes the task's sources to our javac plugin. It is set when the plugin is to report facts. */
  readonly sourceList?: string;
}

/** The outcome of one run of a compiler. */
export interface RunOutcome extends Outcome {
  /** Whether our javac plugin took part. If it did and wrote no report, javac did not finish. */
  readonly hadPlugin?: boolean;
}

/** Runs one kind of compiler. Users write the public `CompilerAdapter` instead, which `customAdapter` wraps. */
export interface Adapter {
  /** The options in COMPILER_OPTIONS that this compiler supports. Specifying any of the others draws a warning. */
  readonly supports: readonly OptionName[];
  compile(invocation: Invocation): Promise<RunOutcome>;
}

/** The options that only some compilers support, in the order in which warnings about them are logged. */
export const COMPILER_OPTIONS: readonly OptionName[] = [
  'extdirs',
  'modulepath',
  'upgrademodulepath',
  'modulesourcepath',
  'nativeheaderdir',
  'encoding',
  'nowarn',
  'deprecation',
  'verbose',
  'optimize',
  'debuglevel',
  'depend',
  'source',
  'target',
  'release',
  'fork',
  'executable',
  'memoryInitialSize',
  'memoryMaximumSize',
  'daemon',
  'processorpath',
  'generatedsourcesdir',
  'compilerclasspath',
  'adapterOptions',
];

/** Returns COMPILER_OPTIONS without the named options. */
export const allOptionsExcept = (...names: OptionName[]): OptionName[] =>
  COMPILER_OPTIONS.filter((name) => !names.includes(name));
