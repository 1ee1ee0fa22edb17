import type { Result } from '../model/result.js';
import type { Setup } from '../model/task.js';
import type { Config } from '../options/config.js';
import type { WarmState } from '../system/warm-state.js';
import { hasBuildFile } from '../project/tools.js';
import { pluginError } from './plugin-error.js';
import { runBuild, scopeOf, setUp, type SettledBuild } from './run-build.js';
import { buildProject } from './build-project.js';

/** Does the work of the public `compile()`. */
export async function runCompile(options: unknown, warm: WarmState): Promise<Result> {
  const setup = setUp(options, warm);
  const { built, error } = await builderOfAll(setup.config, 'compile()')(setup);
  await built.stored;
  if (error) throw error;
  return built.result;
}

/**
 * Returns the function that builds all sources of a project, or all below the folders that the options name. Throws if the
 * options do not say where the sources are. `caller` is the public function, for that error.
 */
export function builderOfAll(config: Config, caller: string): (setup: Setup) => Promise<SettledBuild> {
  if (hasBuildFile(config)) {
    const scope = scopeOf(config);
    return (setup) => buildProject(setup, scope);
  }
  if (config.srcdir.length + config.modulesourcepath.length === 0) {
    throw pluginError(
      `${caller} needs the option "srcdir" or "modulesourcepath", or else "pom" or "gradle", to know where the sources are.`,
    );
  }
  if (config.modulesourcepath.length > 0 && config.destdir === undefined) {
    throw pluginError('The option "modulesourcepath" needs "destdir", to hold a folder for each module.');
  }
  return (setup) => runBuild(setup);
}
