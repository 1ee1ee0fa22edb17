import type { Options } from '../options/table.js';
import type { Result } from '../model/result.js';
import type { Setup } from '../model/task.js';
import { pluginError } from './plugin-error.js';
import { runBuild, scopeOf, setUp, type SettledBuild } from './run-build.js';
import { buildPom } from './with-pom.js';

/** Compiles the sources under `srcdir` or `modulesourcepath` as Ant does, or those of a `pom`. Needs no gulp. */
export async function compile(options: Options): Promise<Result> {
  const setup = setUp(options);
  const { pom } = setup.config;
  const { built, error } = await (pom === undefined ? buildRoots(setup) : buildPom(setup, pom, scopeOf(setup.config)));
  if (error) throw error;
  return built.result;
}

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
