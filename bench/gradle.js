import path from 'node:path';
import { gradleBin, NEWEST_GRADLE } from '../test/support/gradle-home.js';
import { start } from '../test/support/gulp.js';
import { jdk } from '../test/support/jdks.js';

/** Returns a function that starts a current Gradle in a project. The project has a daemon of its own, which `--stop` ends. */
export function gradleIn(p, home = p.at('../gradle-home')) {
  const launcher = path.join(gradleBin(NEWEST_GRADLE), 'gradle');
  const env = { JAVA_HOME: jdk.home, GRADLE_USER_HOME: home };
  return (...args) => start(launcher, ['--offline', ...args], { cwd: p.dir, env });
}
