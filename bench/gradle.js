import path from 'node:path';
import { condaPackage } from '../scripts/support/conda.js';
import { start } from '../test/support/gulp.js';
import { jdk } from '../test/support/jdks.js';

/** Returns a function that starts a current Gradle in a project. The project has a daemon of its own, which `--stop` ends. */
export function gradleIn(p) {
  const launcher = path.join(condaPackage('gradle=9.3.1', '--no-deps'), 'bin', 'gradle');
  const env = { JAVA_HOME: jdk.home, GRADLE_USER_HOME: p.at('../gradle-home') };
  return (...args) => start(launcher, ['--offline', ...args], { cwd: p.dir, env });
}
