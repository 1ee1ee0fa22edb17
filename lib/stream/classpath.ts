import { classpathOf } from '../project/classpath.js';
import { hasBuildFile } from '../project/tools.js';
import type { WarmState } from '../system/warm-state.js';
import { pluginError } from './plugin-error.js';
import { failureOf, setUp } from './run-build.js';

/** Does the work of the public `classpath()`. */
export async function findClasspath(options: unknown, warm: WarmState): Promise<string[]> {
  const setup = setUp(options, warm);
  if (!hasBuildFile(setup.config))
    throw pluginError('classpath() needs the option "pom" or "gradle", such as { pom: \'pom.xml\' }.');
  try {
    return await classpathOf(setup);
  } catch (error) {
    throw failureOf(error).error;
  }
}
