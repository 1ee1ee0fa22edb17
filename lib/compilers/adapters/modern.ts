import path from 'node:path';
import type { Config } from '../../options/config.js';
import { findJdk } from '../../system/jdk.js';
import type { Logger } from '../../model/log.js';
import { installWorker } from '../../worker/install.js';
import { pluginArguments } from '../../worker/plugin.js';
import { launchFor } from '../../worker/launch.js';
import { warmResident } from '../../worker/resident.js';
import { compileInWorker } from '../../worker/run.js';
import { extJavac } from './ext-javac.js';
import { javacArguments, warnOfDroppedOptions } from '../javac-arguments.js';
import { allBut, type Adapter, type Job } from '../invocation.js';
import { judge, outcomeOf, STOPPED_EARLY } from '../outcome.js';
import { parseMessages } from '../messages.js';
import { withFilesRead } from '../raw-arguments.js';
import { activeArguments } from '../paths.js';
import { flagVersion } from '../which-javac.js';

/** The JDK's javac, in the resident JVM. */
export const modern: Adapter = {
  reads: allBut('compilerclasspath', 'adapterOptions'),

  async compile(job) {
    const { config, log } = job;
    const worker = await installWorker(await findJdk(config), log);
    if (!worker) return extJavac.compile(job);
    const version = await flagVersion(config);
    if (version <= 2 || /^classic$/i.test(config.compiler.name))
      log.warn('The classic compiler is gone; "modern" runs instead.');
    warnOfDroppedOptions(job, version);

    const plugin = pluginArguments(job.compilerargs, job.factsJob);
    const compilerargs = job.compilerargs.filter((argument) => !argument.startsWith('-J'));
    const args = [
      ...javacArguments({ ...job, compilerargs, classpath: classpathOf(job) }, version),
      ...plugin,
      ...job.files,
    ];
    log.debug(`javac ${args.join(' ')}`);
    const result = await compileInWorker(
      launchFor(worker, config, job.compilerargs),
      args,
      path.join(job.scratch, 'output'),
      log,
    );
    const outcome = result.died
      ? judge(
          false,
          parseMessages(result.output, config.basedir),
          `The compiler's JVM ended (${result.status}) in mid-compile. ${STOPPED_EARLY}`,
        )
      : outcomeOf(result, config.basedir);
    return { ...outcome, hadPlugin: plugin.length > 0 };
  },
};

/** Starts the JVM that `modern` will want. */
export async function warmUp(config: Config, log: Logger): Promise<void> {
  const worker = await installWorker(await findJdk(config), log);
  if (worker) warmResident(launchFor(worker, config, withFilesRead(await activeArguments(config), config.basedir)));
}

// Given none, javac would take the worker's own classpath. This is what a forked one takes.
const classpathOf = ({ classpath, config }: Job): readonly string[] =>
  classpath.length > 0 ? classpath : [process.env.CLASSPATH || config.basedir];
