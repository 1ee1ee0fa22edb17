import type { CompileJob } from '../model/adapter.js';
import type { Config } from '../options/config.js';
import type { OptionName } from '../options/table.js';
import type { Logger } from '../model/log.js';
import type { Message } from '../model/result.js';

/** The paths and arguments of one build, as the files stand now. */
export type Settings = Omit<CompileJob, 'files' | 'basedir' | 'options' | 'adapterOptions' | 'javacArguments' | 'run'>;

export interface Job extends Settings {
  readonly config: Config;
  readonly log: Logger;
  readonly files: readonly string[];
  /** A folder for this build's temporary files. */
  readonly scratch: string;
  /** The job file for javac's plugin, when facts are wanted. */
  readonly factsJob?: string;
}

export interface Outcome {
  success: boolean;
  messages: Message[];
  /** javac met a fault of its own. */
  crashed?: boolean;
  /** The plugin took part, so a success without its report is none. */
  hadPlugin?: boolean;
}

export interface Adapter {
  /** Of the options in COMPILER_OPTIONS, those it passes on. Setting another draws a warning. */
  readonly reads: readonly OptionName[];
  compile(job: Job): Promise<Outcome>;
}

/** The options that only some compilers know. */
export const COMPILER_OPTIONS: readonly OptionName[] = [
  ...(['extdirs', 'modulepath', 'upgrademodulepath', 'modulesourcepath', 'nativeheaderdir', 'encoding'] as const),
  ...(['nowarn', 'deprecation', 'verbose', 'optimize', 'debuglevel', 'depend', 'source', 'target', 'release'] as const),
  ...(['fork', 'executable', 'memoryInitialSize', 'memoryMaximumSize', 'daemon'] as const),
  ...(['compilerclasspath', 'adapterOptions'] as const),
];

export const allBut = (...names: OptionName[]): OptionName[] =>
  COMPILER_OPTIONS.filter((name) => !names.includes(name));
