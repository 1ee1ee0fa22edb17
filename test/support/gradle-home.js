// The tests' Gradle has a home of its own, so the user's settings do not reach it, and its daemons are all ours.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { condaPackage } from '../../scripts/support/conda.js';

export const NEWEST_GRADLE = '9.3.1';
export const OLDEST_GRADLE = '8.9.0';
export const GRADLE_HOME = path.resolve(import.meta.dirname, '../../.cache/gradle-home');

/** Returns the folder that holds the launcher of a version of Gradle. */
export const gradleBin = (version) => path.join(condaPackage(`gradle=${version}`, '--no-deps'), 'bin');

/** The daemons live for few builds, and on few cores, so a quick start counts for more than a high top speed. */
const PROPERTIES = `org.gradle.jvmargs=-Xmx1g -XX:TieredStopAtLevel=1 -XX:+UseSerialGC
org.gradle.daemon.idletimeout=300000
org.gradle.vfs.watch=false
org.gradle.welcome=never
`;

/** Installs Gradle before any test starts, as two could not do that at once. The result stops the daemons. */
export default function setup() {
  gradleBin(process.env.OLDEST_GRADLE ? OLDEST_GRADLE : NEWEST_GRADLE);
  fs.mkdirSync(GRADLE_HOME, { recursive: true });
  fs.writeFileSync(path.join(GRADLE_HOME, 'gradle.properties'), PROPERTIES);
  return () => {
    const env = { ...process.env, GRADLE_USER_HOME: GRADLE_HOME };
    for (const version of [NEWEST_GRADLE, OLDEST_GRADLE]) {
      const hasRun = fs.existsSync(path.join(GRADLE_HOME, 'daemon', version.replace(/\.0$/, '')));
      if (hasRun) spawnSync(path.join(gradleBin(version), 'gradle'), ['--stop'], { env });
    }
  };
}
