import path from 'node:path';
import type { Config } from '../options/config.js';
import { BuildError } from '../system/errors.js';
import { findOnPath } from '../system/find-program.js';
import { realPathOf } from '../system/real-path.js';
import { isFile } from '../system/stat.js';
import { checkRunnable, commandLine, typedName, wrapperPathsFrom } from '../system/wrapper.js';

/** Returns the build's wrapper, or else the `gradle` on PATH. Throws if there is neither. */
export function findGradle(root: string, { basedir }: Config): string {
  const wrapper = gradlewPaths(root, basedir).find(isFile);
  if (wrapper !== undefined) return checkRunnable(wrapper, 'Gradle');
  const program = findOnPath('gradle');
  if (program !== undefined) return program;
  throw new BuildError(
    `The option "gradle" needs Gradle, but there is no "gradlew" in ${root}, and no "gradle" on PATH.\n` +
      'Install Gradle (https://gradle.org/install), or add its wrapper to the project.',
  );
}

/** Returns the paths at which a wrapper is looked for, the nearest first. */
export const gradlewPaths = (root: string, basedir: string): string[] =>
  wrapperPathsFrom(root, realPathOf(basedir), process.platform === 'win32' ? 'gradlew.bat' : 'gradlew');

/** Returns a Gradle command for the user to type in `basedir`. */
export function gradleCommand(tasks: readonly string[], root: string, { basedir, gradleargs }: Config): string {
  const wrapper = gradlewPaths(root, basedir).find(isFile);
  const start = realPathOf(basedir);
  const program = wrapper === undefined ? 'gradle' : typedName(wrapper, start);
  return commandLine([program, ...(root === start ? [] : ['-p', path.relative(start, root)]), ...gradleargs, ...tasks]);
}
