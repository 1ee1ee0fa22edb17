import path from 'node:path';
import type { Config } from '../options/config.js';
import { isFile } from '../system/stat.js';
import { findJdk, findOnPath, jdkAround, versionOfJavac, type Jdk } from '../system/jdk.js';

/** From JDK 10 on, flags have not changed. */
export const CURRENT_FLAGS = 10;

/** The JDK whose javac will run; undefined when `executable` is not part of one. */
export async function jdkOfCompiler(config: Config): Promise<Jdk | undefined> {
  if (config.executable === undefined) return findJdk(config);
  const program = locateProgram(config.executable);
  return program === undefined ? undefined : jdkAround(program);
}

/** The JDK version whose flags to use: that of a versioned name, or else that of the javac that runs. */
export async function flagVersion(config: Config): Promise<number> {
  const { compiler, executable = 'javac' } = config;
  if (compiler.kind !== 'custom' && compiler.version !== undefined) return compiler.version;
  const version = (await jdkOfCompiler(config))?.version ?? (await versionOfJavac(executable));
  return Math.min(version ?? CURRENT_FLAGS, CURRENT_FLAGS);
}

export const locateProgram = (program: string): string | undefined =>
  path.isAbsolute(program) ? [program, `${program}.exe`].find(isFile) : findOnPath(program);
