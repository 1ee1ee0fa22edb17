import path from 'node:path';
import type { Setup, Toolchain } from '../model/task.js';
import { isJavac, type Config } from '../options/config.js';
import { findOnPath } from '../system/find-program.js';
import { findJdk, jdkOfJavac, parseVersion, versionOfJavac } from '../system/jdk.js';
import { isFile } from '../system/stat.js';
import type { WarmState } from '../system/warm-state.js';
import { valueOf } from './raw-arguments.js';

/** The version that stands for every JDK from 10 on, since which the flags for our options have not changed. */
export const CURRENT_FLAGS = 10;

/** Creates the toolchain of one build. Nothing is looked up until it is asked for. */
export function createToolchain({ javaHome, executable, compiler }: Config, warm: WarmState): Toolchain {
  const jdk = once(() => findJdk(javaHome, warm));
  const compilerJdk = once(async () => {
    if (executable === undefined) return jdk();
    const program = locateProgram(executable);
    return program === undefined ? undefined : jdkOfJavac(program, warm);
  });
  const flagVersion = once(async () => {
    if (compiler.kind !== 'custom' && compiler.version !== undefined) return compiler.version;
    const version = (await compilerJdk())?.version ?? (await versionOfJavac(executable ?? 'javac', warm));
    return Math.min(version ?? CURRENT_FLAGS, CURRENT_FLAGS);
  });
  return { jdk, compilerJdk, flagVersion };
}

/**
 * Returns the Java version that classes are compiled for, according to the options and the raw `args`. Returns
 * undefined if that is left to the default of a compiler other than javac.
 */
export async function targetVersion(setup: Setup, args: readonly string[]): Promise<number | undefined> {
  const { config, toolchain } = setup;
  const chosen = config.release ?? valueOf(args, '--release', '-target', '--target') ?? config.target;
  const version = parseVersion(chosen);
  if (version !== undefined || !isJavac(config.compiler)) return version;
  return (await toolchain.compilerJdk())?.version;
}

/** Returns the file of a program that is named by an absolute path or found on PATH, or undefined if there is none. */
export const locateProgram = (program: string): string | undefined =>
  path.isAbsolute(program) ? [program, `${program}.exe`].find(isFile) : findOnPath(program);

/** Returns a function that calls `find` the first time, and returns the same promise from then on. */
function once<T>(find: () => Promise<T>): () => Promise<T> {
  let answer: Promise<T> | undefined;
  return () => {
    answer ??= find();
    return answer;
  };
}
