import { existsSync, readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import type which from 'which';
import { BuildError } from './errors.js';
import { keyOf } from './hash.js';
import { loadPackage } from './load-package.js';
import { isDirectory, isFile, statOf } from './stat.js';
import { runProgram } from './process.js';
import type { WarmState } from './warm-state.js';

export interface Jdk {
  readonly home: string;
  readonly java: string;
  readonly javac: string;
  /** 8 for 1.8, 17 for 17.0.2. */
  readonly version: number;
  /** Changes when the installation does, even in place. */
  readonly id: string;
}

const GET_A_JDK = 'Install a JDK (https://adoptium.net has one for every system) and set JAVA_HOME to its folder.';

/** What programs printed when they were asked about their JDK, by a key of the command and the program's time. */
class JdkAnswers extends Map<string, Promise<string>> {}

/** The JDK named by `javaHome`, by JAVA_HOME, or by the javac on PATH. It starts no JVM for an ordinary JDK. */
export async function findJdk(javaHome: string | undefined, warm: WarmState): Promise<Jdk> {
  if (javaHome !== undefined) return jdkAt(javaHome, 'The option "javaHome"', warm);
  const variable = unquote(process.env.JAVA_HOME ?? '');
  if (variable !== '') return jdkAt(path.resolve(variable), 'JAVA_HOME', warm);

  const javac = findOnPath('javac');
  if (javac) return (await jdkAround(javac, warm)) ?? jdkBehindShim(javac, warm);
  const hasRuntime = pathFolders().some((folder) =>
    ['java', 'java.exe'].some((name) => existsSync(path.join(folder, name))),
  );
  const runtime = hasRuntime ? ' There is a "java", but a Java runtime (JRE) cannot compile.' : '';
  throw new BuildError(
    `No JDK was found: JAVA_HOME is not set, and there is no "javac" on PATH.${runtime}\n${GET_A_JDK}`,
  );
}

/** The JDK whose own javac this is; undefined for a wrapper or another compiler. */
export async function jdkAround(program: string, warm: WarmState): Promise<Jdk | undefined> {
  const real = realpathSync.native(program);
  const home = path.dirname(path.dirname(real));
  return real === toolPath(home, 'javac') && isFile(path.join(home, 'release'))
    ? jdkAt(home, program, warm)
    : undefined;
}

/** Asks the program itself, once for as long as it stays the same file. */
export async function versionOfJavac(program: string, warm: WarmState): Promise<number | undefined> {
  return parseVersion(/^javac (\S+)/m.exec(await ask(program, ['-version'], warm))?.[1]);
}

/** As a shell does, this passes over folders that may not be entered and files that may not be run. */
export function findOnPath(name: string): string | undefined {
  // Windows' own list of endings includes .js.
  const options = { path: pathFolders().join(path.delimiter), pathExt: '.exe;.cmd;.bat', nothrow: true };
  const found = pathFolders().length > 0 ? loadPackage<typeof which>('which').sync(name, options) : null;
  return found === null ? undefined : path.resolve(found);
}

const pathFolders = (): string[] => (process.env.PATH ?? '').split(path.delimiter).filter(Boolean).map(unquote);

export const toolPath = (home: string, name: string, platform: path.PlatformPath = path): string =>
  platform.join(home, 'bin', platform.sep === '\\' ? `${name}.exe` : name);

/** Windows users often write quotes into the variable itself. */
export const unquote = (text: string): string => text.trim().replace(/^(["'])(.*)\1$/, '$2');

export function parseVersion(text: string | undefined): number | undefined {
  const major = /^(?:1\.)?(\d+)/.exec(text ?? '')?.[1];
  return major === undefined ? undefined : Number(major);
}

async function jdkAt(folder: string, origin: string, warm: WarmState): Promise<Jdk> {
  if (!isFile(toolPath(folder, 'javac'))) throw new BuildError(`${origin} is "${folder}", ${whatIsWrong(folder)}`);
  const home = realpathSync.native(folder);
  const [java, javac, releaseFile] = [toolPath(home, 'java'), toolPath(home, 'javac'), path.join(home, 'release')];
  const release = isFile(releaseFile) ? readFileSync(releaseFile, 'utf8') : '';
  const version = parseVersion(/^JAVA_VERSION="?([\d.]+)/m.exec(release)?.[1]) ?? (await versionOfJavac(javac, warm));
  if (version === undefined) {
    throw new BuildError(
      `${origin} is "${folder}", but its javac does not run:\n${await ask(javac, ['-version'], warm)}\n${GET_A_JDK}`,
    );
  }
  const parts = [javac, path.join(home, 'lib', 'modules'), path.join(home, 'lib', 'tools.jar')].map(statOf);
  return { home, java, javac, version, id: keyOf([home, release, parts.map((part) => [part?.size, part?.mtimeMs])]) };
}

function whatIsWrong(folder: string): string {
  if (!isDirectory(folder)) return `which is not a folder.\n${GET_A_JDK}`;
  const nearby = [path.dirname(folder), path.join(folder, 'Contents', 'Home')];
  const meant = nearby.find((home) => isFile(toolPath(home, 'javac')));
  if (meant) return `which has no bin/javac. Set it to "${meant}".`;
  const what = isFile(toolPath(folder, 'java')) ? 'is a Java runtime (JRE), not a JDK: it has' : 'is not a JDK: it has';
  return `which ${what} no bin/javac.\n${GET_A_JDK}`;
}

/** macOS and version managers put a stand-in on PATH, which only running it can see through. */
async function jdkBehindShim(javac: string, warm: WarmState): Promise<Jdk> {
  const answer = await ask(javac, ['-J-XshowSettings:properties', '-version'], warm);
  const home = /^\s*java\.home = (.+?)(?:[\\/]jre)?\s*$/m.exec(answer)?.[1];
  if (home === undefined) throw new BuildError(`"${javac}" on PATH leads to no JDK:\n${answer}\n${GET_A_JDK}`);
  return jdkAt(home, `The JDK behind "${javac}"`, warm);
}

function ask(program: string, args: string[], warm: WarmState): Promise<string> {
  const answers = warm.get(JdkAnswers);
  const key = keyOf([program, args, statOf(program)?.ctimeMs]);
  const answer = answers.get(key) ?? runProgram(program, args).then(({ output }) => output);
  answers.set(key, answer);
  return answer;
}
