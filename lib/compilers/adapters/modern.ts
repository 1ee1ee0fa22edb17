import path from 'node:path';
import type { Setup } from '../../model/task.js';
import { installWorker } from '../../worker/install.js';
import { pluginArguments } from '../../worker/plugin.js';
import { launchFor } from '../../worker/launch.js';
import { ResidentJvms } from '../../worker/resident.js';
import { compileInWorker } from '../../worker/run.js';
import { extJavac } from './ext-javac.js';
import { javacArguments, warnOfDroppedOptions } from '../javac-arguments.js';
import { allBut, type Adapter, type Invocation } from '../invocation.js';
import { judge, outcomeOf, STOPPED_EARLY } from '../outcome.js';
import { parseMessages } from '../messages.js';
import { withFilesRead } from '../raw-arguments.js';
import { activeArguments } from '../paths.js';
import { jvmFlags } from '../flags.js';

/** The JDK's javac, in the resident JVM. */
export const modern: Adapter = {
  reads: allBut('compilerclasspath', 'adapterOptions'),

  async compile(invocation) {
    const { config, log, toolchain } = invocation;
    const worker = await installWorker(await toolchain.jdk(), invocation);
    if (!worker) return extJavac.compile(invocation);
    const version = await toolchain.flagVersion();
    if (version <= 2 || /^classic$/i.test(config.compiler.name))
      log.warn('The classic compiler is gone; "modern" runs instead.');
    warnOfDroppedOptions(invocation, version);

    const plugin = pluginArguments(invocation.compilerargs, invocation.sourceList);
    const compilerargs = invocation.compilerargs.filter((argument) => !argument.startsWith('-J'));
    const args = [
      ...javacArguments({ ...invocation, compilerargs, classpath: classpathOf(invocation) }, version),
      ...plugin,
      ...invocation.files,
    ];
    log.debug(`javac ${args.join(' ')}`);
    const result = await compileInWorker(
      launchFor(worker, jvmFlags(config, invocation.compilerargs), config.daemon),
      args,
      path.join(invocation.scratch, 'output'),
      invocation,
    );
    const outcome = result.died
      ? judge(
          false,
          parseMessages(result.output, config.basedir, plugin.length > 0),
          `The compiler's JVM ended (${result.status}) in mid-compile. ${STOPPED_EARLY}`,
        )
      : outcomeOf(result, config.basedir, plugin.length > 0);
    return { ...outcome, hadPlugin: plugin.length > 0 };
  },
};

/** Starts the JVM that `modern` will want. */
export async function warmUp(setup: Setup): Promise<void> {
  const { config, toolchain, warm } = setup;
  const worker = await installWorker(await toolchain.jdk(), setup);
  const args = withFilesRead(await activeArguments(setup), config);
  if (worker) warm.get(ResidentJvms).warmUp(launchFor(worker, jvmFlags(config, args), false));
}

// Without a classpath, javac would use the worker's own. So it gets the default that a forked javac has.
const classpathOf = ({ classpath, config }: Invocation): readonly string[] =>
  classpath.length > 0 ? classpath : [process.env.CLASSPATH || config.basedir];
