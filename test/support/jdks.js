import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const EXE = process.platform === 'win32' ? '.exe' : '';

export function describeJdk(folder) {
  const home = fs.realpathSync(folder);
  const tool = (name) => path.join(home, 'bin', name + EXE);
  const release = path.join(home, 'release');
  // conda-forge's older JDKs lack that file.
  const text = fs.existsSync(release)
    ? fs.readFileSync(release, 'utf8')
    : String(spawnSync(tool('java'), ['-version']).stderr);
  const version = Number(/(?:JAVA_VERSION=| version )"(?:1\.)?(\d+)/.exec(text)[1]);
  return { home, version, java: tool('java'), javac: tool('javac'), jar: tool('jar') };
}

function homeOnPath() {
  const { stderr } = spawnSync('java', ['-XshowSettings:properties', '-version'], { encoding: 'utf8' });
  const home = /java\.home = (.*)/.exec(stderr ?? '')?.[1].trim();
  if (!home) throw new Error('These tests need a JDK, 17 or later. Set JAVA_HOME.');
  return home;
}

/** The JDK under test. */
export const jdk = describeJdk(process.env.JAVA_HOME || homeOnPath());

/** It and the JDKs installed beside it, oldest first. */
export const installedJdks = [
  ...new Map(
    fs
      .readdirSync(path.dirname(jdk.home))
      .map((name) => path.join(path.dirname(jdk.home), name))
      .filter((home) => ['release', `bin/javac${EXE}`].every((name) => fs.existsSync(path.join(home, name))))
      .map(describeJdk)
      .map((found) => [found.home, found]),
  ).values(),
].sort((a, b) => a.version - b.version);

export const jdkFrom = (version) => [jdk, ...installedJdks].find((found) => found.version >= version);

/** Skips a test, saying why. With NO_SKIPS set, as in CI, it fails instead. */
export function skipUnless(context, condition, reason) {
  if (condition) return;
  if (process.env.NO_SKIPS) throw new Error(`Cannot run: ${reason}`);
  context.skip(reason);
}

export const runJava = (args, cwd) => execFileSync(jdk.java, args, { cwd, encoding: 'utf8' }).trim();
