import type { Outcome } from '../model/compilation.js';
import type { CompilerPaths, Setup } from '../model/task.js';
import type { OptionName } from '../options/table.js';

/** One run of a compiler: all that an adapter is given. */
export interface Invocation extends Setup, CompilerPaths {
  readonly files: readonly string[];
  /** A folder for this build's temporary files. */
  readonly scratch: string;
  /** The file that describes the task's sources to javac's plugin, when facts are wanted. */
  readonly sourceList?: string;
}

export interface RunOutcome extends Outcome {
  /** Our plugin took part, so javac has not finished unless the plugin wrote its report. */
  readonly hadPlugin?: boolean;
}

/** Turns an invocation into a run of one kind of compiler. */
export interface Adapter {
  /** Of the options in COMPILER_OPTIONS, those it passes on. Setting another draws a warning. */
  readonly reads: readonly OptionName[];
  compile(invocation: Invocation): Promise<RunOutcome>;
}

/** The options that only some compilers know. */
export const COMPILER_OPTIONS: readonly OptionName[] = [
  ...(['extdirs', 'modulepath', 'upgrademodulepath', 'modulesourcepath', 'nativeheaderdir', 'encoding'] as const),
  ...(['nowarn', 'deprecation', 'verbose', 'optimize', 'debuglevel', 'depend', 'source', 'target', 'release'] as const),
  ...(['fork', 'executable', 'memoryInitialSize', 'memoryMaximumSize', 'daemon'] as const),
  ...(['processorpath', 'generatedsourcesdir', 'compilerclasspath', 'adapterOptions'] as const),
];

export const allBut = (...names: OptionName[]): OptionName[] =>
  COMPILER_OPTIONS.filter((name) => !names.includes(name));
