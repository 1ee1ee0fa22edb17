import path from 'node:path';
import type { Config } from '../options/config.js';
import { BuildError } from '../system/errors.js';
import { findOnPath } from '../system/find-program.js';
import { isFile } from '../system/stat.js';
import { checkRunnable, commandLine, typedName, wrapperPathsFrom } from '../system/wrapper.js';

/** Returns the project's Maven wrapper, or else the `mvn` on PATH. Throws if there is neither. */
export function findMaven(top: string, { basedir }: Config): string {
  const wrapper = findWrapper(top, basedir);
  if (wrapper !== undefined) return checkRunnable(wrapper, 'Maven');
  const program = findOnPath('mvn');
  if (program !== undefined) return program;
  throw new BuildError(
    `The option "pom" needs Maven, but there is no "mvnw" beside ${top}, and no "mvn" on PATH.\n` +
      'Install Maven (https://maven.apache.org/install.html), or add its wrapper to the project.',
  );
}

/** Returns the nearest wrapper from the top pom upwards. */
export function findWrapper(top: string, basedir: string, platform = process.platform): string | undefined {
  return wrapperPaths(top, basedir, platform).find(isFile);
}

/** Returns the paths at which a wrapper is looked for, the nearest first. */
export const wrapperPaths = (top: string, basedir: string, platform = process.platform): string[] =>
  wrapperPathsFrom(path.dirname(top), basedir, platform === 'win32' ? 'mvnw.cmd' : 'mvnw');

/** Returns a Maven command for the user to type in `basedir`. */
export function commandFor(phase: string, top: string, { basedir, mavenargs }: Config): string {
  const wrapper = findWrapper(top, basedir);
  const program = wrapper === undefined ? 'mvn' : typedName(wrapper, basedir);
  const pom = path.relative(basedir, top);
  return commandLine([program, ...(pom === 'pom.xml' ? [] : ['-f', pom]), ...mavenargs, phase]);
}
