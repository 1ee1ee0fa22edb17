import type { Result } from './model/result.js';
import { findClasspath } from './stream/classpath.js';
import { runCompile } from './stream/compile.js';
import { createProgram, type Program } from './stream/program.js';
import { startWatch, type Watcher, type WatchListener } from './stream/watch.js';
import type { ProgramOptions } from './options/program.js';
import { createStream, type JavacStream } from './stream/create-stream.js';
import type { Options } from './options/table.js';
import { WarmState } from './system/warm-state.js';
import { stopDaemons } from './worker/daemon.js';

export type { CompileJob, CompileOutcome, CompilerAdapter } from './model/adapter.js';
export type { Options } from './options/table.js';
export type { BuildCacheOptions, CompilerArg, Flag, Path, Patterns } from './options/types.js';
export type { Diagnostic, Result, Update } from './model/result.js';
export type { JavacStream } from './stream/create-stream.js';
export type { ProgramOptions } from './options/program.js';
export type { Program } from './stream/program.js';
export type { Watcher, WatchListener } from './stream/watch.js';
export type { JavacError } from './stream/plugin-error.js';

/** All public functions keep their JVMs and other warm state here, for as long as the process lives. */
const warm = new WarmState();

/** Compiles the Java sources in a gulp stream, and emits their classes. */
function javac(options?: Options): JavacStream {
  return createStream(options, warm);
}

/** Compiles the sources under `srcdir` or `modulesourcepath` as Ant does, or those of a Maven or Gradle project. Needs no gulp. */
function compile(options: Options): Promise<Result> {
  return runCompile(options, warm);
}

/** The absolute entries of a Maven or Gradle project's classpath, with its own classes first. It compiles nothing. */
function classpath(options: Options & ({ pom: string } | { gradle: string })): Promise<string[]> {
  return findClasspath(options, warm);
}

/**
 * Builds as `compile()` does, at once and whenever something that the build read changes. `listener` is awaited after each
 * build that passed. Failures are logged, and watching goes on.
 */
function watch(options: Options, listener?: WatchListener): Watcher {
  return startWatch(options, listener, warm);
}

/** Returns the functions that run a Java program, and keep it in line with its classes. Nothing starts until one is called. */
function program(options: ProgramOptions): Program {
  return createProgram(options, warm);
}

/** Stops every daemon that `daemon: true` started for this user, and resolves to their number. */
function stopDaemon(): Promise<number> {
  return stopDaemons();
}

// require() returns the function alone, so it carries the other exports.
javac.classpath = classpath;
javac.compile = compile;
javac.program = program;
javac.stopDaemon = stopDaemon;
javac.watch = watch;
javac.default = javac;

export { classpath, compile, javac as default, program, stopDaemon, watch };
