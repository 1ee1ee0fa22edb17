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

/**
 * Returns a gulp stream that compiles the Java sources which are piped into it, and emits their classes. It compiles only what
 * has changed or is affected. A bad option throws at once, and a compile error is emitted as a `JavacError`.
 *
 * @example
 * gulp.src(sources).pipe(javac({ destdir: 'build' }));
 */
function javac(options?: Options): JavacStream {
  return createStream(options, warm);
}

/**
 * Builds once, and resolves to what was done. It finds the sources by itself: below `srcdir` or `modulesourcepath`, or in all
 * modules of `pom` or `gradle`. It needs no gulp, and rejects with a `JavacError` if the build fails.
 *
 * @example
 * const { compiled } = await compile({ pom: 'pom.xml', prepare: true });
 */
function compile(options: Options): Promise<Result> {
  return runCompile(options, warm);
}

/**
 * Resolves to the absolute entries of a Maven or Gradle project's classpath, with its own classes first. It compiles nothing.
 *
 * @example
 * const entries = await classpath({ gradle: '.', scope: 'runtime' });
 */
function classpath(options: Options & ({ pom: string } | { gradle: string })): Promise<string[]> {
  return findClasspath(options, warm);
}

/**
 * Builds as `compile()` does: at once, and again whenever something changes that the build read. `listener` is awaited after
 * each build that passed. A failure is logged, and watching goes on. A gulp task that returns the watcher keeps running.
 *
 * @example
 * export const dev = () => watch(project, program({ ...project, ready: 8080 }).update);
 */
function watch(options: Options, listener?: WatchListener): Watcher {
  return startWatch(options, listener, warm);
}

/**
 * Returns the functions that run a Java program, and keep it in line with its classes. Nothing starts until one is called.
 * It takes a build's options too, and finds the classpath in them.
 *
 * @example
 * const server = program({ pom: 'pom.xml', ready: 8080 });
 * await server.update(); // 'started', and later 'swapped', 'restarted' or 'unchanged'
 */
function program(options: ProgramOptions): Program {
  return createProgram(options, warm);
}

/** Stops every compiler that `daemon: true` has left running for this user, and resolves to their number. */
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
