import { classpathOf } from '../maven/classpath.js';
import type { Options } from '../options/table.js';
import { pluginError } from './plugin-error.js';
import { failureOf, setUp } from './run-build.js';

/** The absolute entries of a Maven project's classpath, with its own classes first. It compiles nothing. */
export async function classpath(options: Options & { pom: string }): Promise<string[]> {
  const setup = setUp(options);
  const { pom } = setup.config;
  if (pom === undefined) throw pluginError('classpath() needs the option "pom", such as { pom: \'pom.xml\' }.');
  try {
    return await classpathOf(setup, pom);
  } catch (error) {
    throw failureOf(error).error;
  }
}
