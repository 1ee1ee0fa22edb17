import path from 'node:path';
import type { Setup, Toolchain } from '../model/task.js';
import { isJavac, type Config } from '../options/config.js';
import { findJdk, findOnPath, jdkAround, parseVersion, versionOfJavac } from '../system/jdk.js';
import { isFile } from '../system/stat.js';
import type { WarmState } from '../system/warm-state.js';
import { valueOf } from './raw-arguments.js';

/** From JDK 10 on, flags have not changed. */
export const CURRENT_FLAGS = 10;

export function createToolchain({ javaHome, executable, compiler }: Config, warm: WarmState): Toolchain {
  const jdk = once(() => findJdk(javaHome, warm));
  const compilerJdk = once(async () => {
    if (executable === undefined) return jdk();
    const program = locateProgram(executable);
    return program === undefined ? undefined : jdkAround(program, warm);
  });
  const flagVersion = once(async () => {
    if (compiler.kind !== 'custom' && compiler.version !== undefined) return compiler.version;
    const version = (await compilerJdk())?.version ?? (await versionOfJavac(executable ?? 'javac', warm));
    return Math.min(version ?? CURRENT_FLAGS, CURRENT_FLAGS);
  });
  return { jdk, compilerJdk, flagVersion };
}

/** The Java version that classes are compiled for; undefined when that is another compiler's default. */
export async function targetVersion(
  { config, toolchain }: Setup,
  args: readonly string[],
): Promise<number | undefined> {
  const chosen = config.release ?? valueOf(args, '--release', '-target', '--target') ?? config.target;
  return parseVersion(chosen) ?? (isJavac(config.compiler) ? (await toolchain.compilerJdk())?.version : undefined);
}

export const locateProgram = (program: string): string | undefined =>
  path.isAbsolute(program) ? [program, `${program}.exe`].find(isFile) : findOnPath(program);

function once<T>(find: () => Promise<T>): () => Promise<T> {
  let answer: Promise<T> | undefined;
  return () => (answer ??= find());
}
