import type { Stats } from 'node:fs';
import type { Config } from '../options/config.js';
import type { Jdk } from '../system/jdk.js';
import type { WarmState } from '../system/warm-state.js';
import type { CompileJob } from './adapter.js';
import type { Footprint } from './footprint.js';
import type { TaskId } from './ledger.js';
import type { Logger } from './log.js';
import type { SourceRoot, StreamedFile } from './source.js';

/** What is known as soon as `javac()` or `compile()` is called, before any source has arrived. */
export interface Setup {
  readonly config: Config;
  readonly log: Logger;
  readonly toolchain: Toolchain;
  readonly warm: WarmState;
  /** Set under `watch()`, which must learn what the build reads and writes. */
  readonly footprint?: Footprint;
}

/** One call of `javac()` or `compile()`, with its options resolved against the disk. Every build starts from one. */
export interface Task extends Setup {
  /** The stream's sources. It is undefined when the roots are to be scanned instead. */
  readonly streamed: readonly StreamedFile[] | undefined;
  /** The source roots that the options name. */
  readonly roots: readonly SourceRoot[];
  /** The extensions of source files, with their dots. */
  readonly extensions: readonly string[];
  /** The encoding of the sources, which a raw argument may have set. */
  readonly encoding: string | undefined;
  readonly paths: CompilerPaths;
  /** What resolving `paths` found at each entry. */
  readonly pathStats: ReadonlyMap<string, Stats | undefined>;
  readonly store: Store;
}

/** The JDKs of one build. Each is looked for once, and only if it is asked for, as looking may start a JVM. */
export interface Toolchain {
  /** Returns the JDK that `javaHome`, JAVA_HOME or PATH names. Rejects when there is none. */
  jdk(): Promise<Jdk>;
  /** Returns the JDK whose javac will run, or undefined if `executable` is not part of a JDK. */
  compilerJdk(): Promise<Jdk | undefined>;
  /**
   * Returns the JDK version whose flags to use: the one in the compiler's name, or else that of the javac that runs.
   */
  flagVersion(): Promise<number>;
}

/** The paths and raw arguments for the compiler, with globs expanded. */
export type CompilerPaths = Omit<
  CompileJob,
  'files' | 'basedir' | 'options' | 'adapterOptions' | 'javacArguments' | 'run'
>;

/** Where a task's outputs go, and where the ledger and the state that describe them are kept. */
export interface Store {
  /** The folder for classes. It is undefined when they go beside the sources. */
  readonly destdir: string | undefined;
  /** The folder relative to which outputs are named. */
  readonly root: string;
  /** The folder that holds the ledger and the states. All tasks with the same `root` use it. */
  readonly folder: string;
  /**
   * Whether `destdir` is a folder in `cachedir` that this plugin chose, as it does for a stream without that option.
   */
  readonly isPrivate: boolean;
  readonly taskId: TaskId;
  readonly stateFile: string;
  readonly projectFolders: readonly string[];
  /** Keeps the ledger and the state decoded between builds. */
  readonly warm: WarmState;
  /** The keys and the state file that this task had in the releases that wrote version 1 of the ledger. */
  readonly older: { readonly options: string; readonly selection: string; readonly stateFile: string };
}
