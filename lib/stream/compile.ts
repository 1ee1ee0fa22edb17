import type { Result } from '../model/result.js';
import type { Setup } from '../model/task.js';
import type { WarmState } from '../system/warm-state.js';
import { hasBuildFile } from '../project/tools.js';
import { pluginError } from './plugin-error.js';
import { runBuild, scopeOf, setUp, type SettledBuild } from './run-build.js';
import { buildProject } from './build-project.js';

/** Does the work of the public `compile()`. */
export async function runCompile(options: unknown, warm: WarmState): Promise<Result> {
  const setup = setUp(options, warm);
  const { built, error } = await (hasBuildFile(setup.config)
    ? buildProject(setup, scopeOf(setup.config))
    : buildRoots(setup));
  await built.stored;
  if (error) throw error;
  return built.result;
}

/** Builds the sources below the folders that the options name, for a call without a build file. */
function buildRoots(setup: Setup): Promise<SettledBuild> {
  const { config } = setup;
  if (config.srcdir.length + config.modulesourcepath.length === 0) {
    throw pluginError(
      'compile() needs the option "srcdir" or "modulesourcepath", or else "pom", to know where the sources are.',
    );
  }
  if (config.modulesourcepath.length > 0 && config.destdir === undefined) {
    throw pluginError('The option "modulesourcepath" needs "destdir", to hold a folder for each module.');
  }
  return runBuild(setup);
}
