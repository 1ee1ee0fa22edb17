import { Lookahead } from '../build/lookahead.js';
import type { Options } from '../options/table.js';
import type { Result } from '../model/result.js';
import { pluginError } from './plugin-error.js';
import { runBuild, setUp } from './run-build.js';

/** Compiles the sources under `srcdir` or `modulesourcepath`, as Ant does. Needs no gulp. */
export async function compile(options: Options): Promise<Result> {
  const setup = setUp(options);
  const { config } = setup;
  if (config.srcdir.length + config.modulesourcepath.length === 0) {
    throw pluginError('compile() needs the option "srcdir" or "modulesourcepath", to know where the sources are.');
  }
  if (config.modulesourcepath.length > 0 && config.destdir === undefined) {
    throw pluginError('The option "modulesourcepath" needs "destdir", to hold a folder for each module.');
  }
  new Lookahead(setup).begin();
  const { built, error } = await runBuild(setup);
  if (error) throw error;
  return built.result;
}
