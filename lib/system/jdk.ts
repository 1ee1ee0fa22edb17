import { existsSync, readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { BuildError } from './errors.js';
import { keyOf } from './hash.js';
import { isDirectory, isFile, sizeAndTimeOf, statOf } from './stat.js';
import { findOnPath, pathFolders, unquote } from './find-program.js';
import { runProgram } from './process.js';
import type { WarmState } from './warm-state.js';

/** An installed JDK: its home folder, and the paths of its `java` and `javac` programs. */
export interface Jdk {
  readonly home: string;
  readonly java: string;
  readonly javac: string;
  /** The major version, such as 8 for 1.8 and 17 for 17.0.2. */
  readonly version: number;
  /** A key that changes whenever the installation does, even when it is upgraded in place. */
  readonly id: string;
}

const GET_A_JDK = 'Install a JDK (https://adoptium.net has one for every system) and set JAVA_HOME to its folder.';

/** What programs printed when asked about their JDK, by a key of the command line and the program's ctime. */
class ProgramOutputs extends Map<string, Promise<string>> {}

/**
 * Returns the JDK that `javaHome` names, or else JAVA_HOME, or else the one whose javac is on PATH. Finding an ordinary
 * JDK starts no JVM.
 */
export async function findJdk(javaHome: string | undefined, warm: WarmState): Promise<Jdk> {
  if (javaHome !== undefined) return jdkAt(javaHome, 'The option "javaHome"', warm);
  const variable = unquote(process.env.JAVA_HOME ?? '');
  if (variable !== '') return jdkAt(path.resolve(variable), 'JAVA_HOME', warm);

  const javac = findOnPath('javac');
  if (javac) return (await jdkOfJavac(javac, warm)) ?? jdkBehindShim(javac, warm);
  const hasJava = (folder: string): boolean => ['java', 'java.exe'].some((name) => existsSync(path.join(folder, name)));
  const runtime = pathFolders().some(hasJava) ? ' There is a "java", but a Java runtime (JRE) cannot compile.' : '';
  throw new BuildError(
    `No JDK was found: JAVA_HOME is not set, and there is no "javac" on PATH.${runtime}\n${GET_A_JDK}`,
  );
}

/** Returns the JDK whose own javac `program` is, or undefined if the program is a wrapper or another compiler. */
export async function jdkOfJavac(program: string, warm: WarmState): Promise<Jdk | undefined> {
  const real = realpathSync.native(program);
  const home = path.dirname(path.dirname(real));
  const isJdkJavac = real === toolPath(home, 'javac') && isFile(path.join(home, 'release'));
  return isJdkJavac ? jdkAt(home, program, warm) : undefined;
}

/** Returns the major version that a javac prints, if any. The program runs again only if its file changes. */
export async function versionOfJavac(program: string, warm: WarmState): Promise<number | undefined> {
  return parseVersion(/^javac (\S+)/m.exec(await outputOf(program, ['-version'], warm))?.[1]);
}

/** Returns the path that a tool such as `javac` has in the JDK at `home`. */
export const toolPath = (home: string, name: string, platform: path.PlatformPath = path): string =>
  platform.join(home, 'bin', platform.sep === '\\' ? `${name}.exe` : name);

/** Returns the major number of a Java version such as "1.8.0" or "17.0.2", or undefined for any other text. */
export function parseVersion(text: string | undefined): number | undefined {
  const major = /^(?:1\.)?(\d+)/.exec(text ?? '')?.[1];
  return major === undefined ? undefined : Number(major);
}

/** Returns the JDK in a folder, or throws if there is none. `origin` tells the user which setting named the folder. */
async function jdkAt(folder: string, origin: string, warm: WarmState): Promise<Jdk> {
  if (!isFile(toolPath(folder, 'javac'))) throw new BuildError(`${origin} is "${folder}", ${whatIsWrong(folder)}`);
  const home = realpathSync.native(folder);
  const javac = toolPath(home, 'javac');
  const releaseFile = path.join(home, 'release');
  const release = isFile(releaseFile) ? readFileSync(releaseFile, 'utf8') : '';
  const version = parseVersion(/^JAVA_VERSION="?([\d.]+)/m.exec(release)?.[1]) ?? (await versionOfJavac(javac, warm));
  if (version === undefined) {
    const output = await outputOf(javac, ['-version'], warm);
    throw new BuildError(`${origin} is "${folder}", but its javac does not run:\n${output}\n${GET_A_JDK}`);
  }
  const compilerFiles = [javac, path.join(home, 'lib', 'modules'), path.join(home, 'lib', 'tools.jar')];
  const id = keyOf([home, release, compilerFiles.map(sizeAndTimeOf)]);
  return { home, java: toolPath(home, 'java'), javac, version, id };
}

/** Returns the end of the error message for a folder that has no javac: what it is instead, and what to do. */
function whatIsWrong(folder: string): string {
  if (!isDirectory(folder)) return `which is not a folder.\n${GET_A_JDK}`;
  const nearby = [path.dirname(folder), path.join(folder, 'Contents', 'Home')];
  const intended = nearby.find((home) => isFile(toolPath(home, 'javac')));
  if (intended) return `which has no bin/javac. Set it to "${intended}".`;
  const what = isFile(toolPath(folder, 'java')) ? 'is a Java runtime (JRE), not a JDK: it has' : 'is not a JDK: it has';
  return `which ${what} no bin/javac.\n${GET_A_JDK}`;
}

/** Returns the JDK behind a shim, such as macOS and version managers put on PATH. Only running the shim reveals it. */
async function jdkBehindShim(javac: string, warm: WarmState): Promise<Jdk> {
  const output = await outputOf(javac, ['-J-XshowSettings:properties', '-version'], warm);
  // Before JDK 9, java.home is the jre folder inside the JDK.
  const home = /^\s*java\.home = (.+?)(?:[\\/]jre)?\s*$/m.exec(output)?.[1];
  if (home === undefined) throw new BuildError(`"${javac}" on PATH leads to no JDK:\n${output}\n${GET_A_JDK}`);
  return jdkAt(home, `The JDK behind "${javac}"`, warm);
}

/** Returns what a program prints. The output is remembered until the program's file changes. */
function outputOf(program: string, args: string[], warm: WarmState): Promise<string> {
  const outputs = warm.get(ProgramOutputs);
  const key = keyOf([program, args, statOf(program)?.ctimeMs]);
  const output = outputs.get(key) ?? runProgram(program, args).then((result) => result.output);
  outputs.set(key, output);
  return output;
}
