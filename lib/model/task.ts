import type { Stats } from 'node:fs';
import type { Config } from '../options/config.js';
import type { Jdk } from '../system/jdk.js';
import type { WarmState } from '../system/warm-state.js';
import type { CompileJob } from './adapter.js';
import type { TaskId } from './ledger.js';
import type { Logger } from './log.js';
import type { SourceRoot, StreamedFile } from './source.js';

/** What is known as soon as `javac()` or `compile()` is called, before any source has arrived. */
export interface Setup {
  readonly config: Config;
  readonly log: Logger;
  readonly toolchain: Toolchain;
  readonly warm: WarmState;
}

/** One call of `javac()` or `compile()`, with its options resolved against the disk. Every build starts from one. */
export interface Task extends Setup {
  /** The stream's sources; undefined when the roots are to be scanned. */
  readonly streamed: readonly StreamedFile[] | undefined;
  /** The source roots that the options name. */
  readonly roots: readonly SourceRoot[];
  /** The endings of source files, with their dots. */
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
  /** The JDK that `javaHome`, JAVA_HOME or PATH names. Rejects when there is none. */
  jdk(): Promise<Jdk>;
  /** The JDK whose javac will run; undefined when `executable` is not part of one. */
  compilerJdk(): Promise<Jdk | undefined>;
  /** The JDK version whose flags to use: that of a versioned name, or else that of the javac that runs. */
  flagVersion(): Promise<number>;
}

/** The paths and raw arguments for the compiler, with globs expanded. */
export type CompilerPaths = Omit<
  CompileJob,
  'files' | 'basedir' | 'options' | 'adapterOptions' | 'javacArguments' | 'run'
>;

/** Where a task's outputs go, and where the ledger and the state that describe them are kept. */
export interface Store {
  /** Undefined when classes go beside the sources. */
  readonly destdir: string | undefined;
  /** Outputs are named relative to this. */
  readonly root: string;
  /** Shared by all tasks with this `root`. */
  readonly folder: string;
  /** The `destdir` is part of the cache. */
  readonly isPrivate: boolean;
  readonly taskId: TaskId;
  readonly stateFile: string;
  readonly projectFolders: readonly string[];
  /** Keeps the ledger and the state decoded between builds. */
  readonly warm: WarmState;
  /** What the releases that wrote ledger 1 made of this task's options. */
  readonly older: { readonly options: string; readonly selection: string; readonly stateFile: string };
}
