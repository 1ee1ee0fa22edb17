import { classpathOf } from '../maven/classpath.js';
import type { WarmState } from '../system/warm-state.js';
import { pluginError } from './plugin-error.js';
import { failureOf, setUp } from './run-build.js';

/** Does the work of the public `classpath()`. */
export async function findClasspath(options: unknown, warm: WarmState): Promise<string[]> {
  const setup = setUp(options, warm);
  const { pom } = setup.config;
  if (pom === undefined) throw pluginError('classpath() needs the option "pom", such as { pom: \'pom.xml\' }.');
  try {
    return await classpathOf(setup, pom);
  } catch (error) {
    throw failureOf(error).error;
  }
}
