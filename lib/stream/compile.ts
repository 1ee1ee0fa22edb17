import { Lookahead } from '../build/lookahead.js';
import type { Options } from '../options/table.js';
import type { Result } from '../model/result.js';
import { createLogger } from './logger.js';
import { pluginError } from './plugin-error.js';
import { configure, runBuild } from './run-build.js';

/** Compiles the sources under `srcdir` or `modulesourcepath`, as Ant does. Needs no gulp. */
export async function compile(options: Options): Promise<Result> {
  const config = configure(options);
  if (config.srcdir.length + config.modulesourcepath.length === 0) {
    throw pluginError('compile() needs the option "srcdir" or "modulesourcepath", to know where the sources are.');
  }
  if (config.modulesourcepath.length > 0 && config.destdir === undefined) {
    throw pluginError('The option "modulesourcepath" needs "destdir", to hold a folder for each module.');
  }
  const log = createLogger(config);
  new Lookahead(config, log).begin();
  const { built, error } = await runBuild(config, log);
  if (error) throw error;
  return built.result;
}
