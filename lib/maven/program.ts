import { accessSync, constants, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Config } from '../options/config.js';
import { BuildError } from '../system/errors.js';
import { findOnPath } from '../system/jdk.js';
import { foldersUpFrom, isInside } from '../system/paths.js';
import { isFile } from '../system/stat.js';

/** Returns the project's Maven wrapper, or else the `mvn` on PATH. Throws if there is neither. */
export function findMaven(top: string, { basedir }: Config): string {
  const wrapper = findWrapper(top, basedir);
  if (wrapper !== undefined) return process.platform === 'win32' ? wrapper : checkRunnable(wrapper);
  const program = findOnPath('mvn');
  if (program !== undefined) return program;
  throw new BuildError(
    `The option "pom" needs Maven, but there is no "mvnw" beside ${top}, and no "mvn" on PATH.\n` +
      'Install Maven (https://maven.apache.org/install.html), or add its wrapper to the project.',
  );
}

/**
 * Returns the nearest wrapper from the top pom upwards. The search ends at `basedir`, as a script above the project may
 * be anyone's.
 */
export function findWrapper(top: string, basedir: string, platform = process.platform): string | undefined {
  return wrapperPaths(top, basedir, platform).find(isFile);
}

/** Returns the paths at which a wrapper is looked for, the nearest first. */
export function wrapperPaths(top: string, basedir: string, platform = process.platform): string[] {
  const start = path.dirname(top);
  const folders = foldersUpFrom(start).filter((folder) => folder === start || isInside(folder, basedir));
  return folders.map((folder) => path.join(folder, platform === 'win32' ? 'mvnw.cmd' : 'mvnw'));
}

/** Returns the wrapper, or throws if it is not executable or has CRLF, as is common in a checkout made on Windows. */
function checkRunnable(wrapper: string): string {
  try {
    accessSync(wrapper, constants.X_OK);
  } catch {
    throw new BuildError(`The Maven wrapper ${wrapper} may not be run. Allow it with: chmod +x ${quoted(wrapper)}`);
  }
  if (/^#![^\n]*\r/.test(readFileSync(wrapper, 'latin1')))
    throw new BuildError(`The Maven wrapper ${wrapper} has Windows' line endings, and cannot run. Save it with LF.`);
  return wrapper;
}

/** Returns a Maven command for the user to type in `basedir`. It hides the values of properties that may be secret. */
export function commandFor(phase: string, top: string, { basedir, mavenargs }: Config): string {
  const wrapper = findWrapper(top, basedir);
  const program = wrapper === undefined ? 'mvn' : path.relative(basedir, wrapper).replace(/^(?=mvnw)/, `.${path.sep}`);
  const pom = path.relative(basedir, top);
  const args = mavenargs.map((argument) => argument.replace(/^([^=]*(?:pass|secret|token|key)[^=]*=).*/is, '$1...'));
  return [program, ...(pom === 'pom.xml' ? [] : ['-f', pom]), ...args, phase].map(quoted).join(' ');
}

const quoted = (word: string): string => (/^[\w=.,:/\\@+-]+$/.test(word) ? word : `"${word}"`);
