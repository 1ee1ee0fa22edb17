import { rmSync } from 'node:fs';
import path from 'node:path';
import type { Setup } from '../../model/task.js';
import { isInside, unique } from '../../system/paths.js';
import { realPathOf } from '../../system/real-path.js';
import { trackWrites } from '../../system/track-writes.js';
import { installWorker } from '../../worker/install.js';
import { pluginArguments, usesProcessorModules } from '../../worker/plugin.js';
import { launchFor } from '../../worker/launch.js';
import { ResidentJvms } from '../../worker/resident.js';
import { compileInWorker } from '../../worker/run.js';
import { extJavac } from './ext-javac.js';
import { javacArguments, warnOfDroppedOptions } from '../javac-arguments.js';
import { allOptionsExcept, type Adapter, type Invocation } from '../invocation.js';
import { decideOutcome, outcomeOf, STOPPED_EARLY } from '../outcome.js';
import { parseMessages } from '../messages.js';
import { pathsIn, withFilesRead } from '../raw-arguments.js';
import { activeArguments } from '../paths.js';
import { jvmFlags } from '../flags.js';

/** The adapter that runs the JDK's javac in the resident JVM. It forks javac if the worker cannot be built. */
export const modern: Adapter = {
  supports: allOptionsExcept('compilerclasspath', 'adapterOptions'),

  async compile(invocation) {
    const { config, log, toolchain } = invocation;
    const worker = await installWorker(await toolchain.jdk(), invocation);
    if (!worker || wouldLockJars(invocation)) return extJavac.compile(invocation);
    const version = await toolchain.flagVersion();
    if (version <= 2 || /^classic$/i.test(config.compiler.name))
      log.warn('The classic compiler is gone; "modern" runs instead.');
    warnOfDroppedOptions(invocation, version);

    const plugin = pluginArguments(invocation.compilerargs, invocation.sourceList);
    const compilerargs = invocation.compilerargs.filter((argument) => !argument.startsWith('-J'));
    const forWorker = { ...invocation, compilerargs, classpath: classpathOf(invocation) };
    const args = [...javacArguments(forWorker, version), ...plugin, ...invocation.files];
    log.debug(`javac ${args.join(' ')}`);
    const launch = launchFor(worker, jvmFlags(config, invocation.compilerargs), config.daemon);
    const outputFile = path.join(invocation.scratch, 'output');
    const result = await compileInWorker(launch, args, outputFile, invocation, prepareUndo(invocation));
    const hadPlugin = plugin.length > 0;
    if (!result.died) return outcomeOf(result, config.basedir, hadPlugin);
    const reason = `The compiler's JVM ended (${result.status}) in mid-compile. ${STOPPED_EARLY}`;
    return { ...decideOutcome(false, parseMessages(result.output, config.basedir, hadPlugin), reason), hadPlugin };
  },
};

/** javac loads processors from modules with a loader that cannot be closed, and Windows lets nobody replace an open jar. */
const wouldLockJars = ({ compilerargs }: Invocation): boolean =>
  process.platform === 'win32' && usesProcessorModules(compilerargs);

/** Starts the JVM that `modern` will need, so that it boots while the build does other work. */
export async function warmUp(setup: Setup): Promise<void> {
  const { config, toolchain, warm } = setup;
  const worker = await installWorker(await toolchain.jdk(), setup);
  const args = withFilesRead(await activeArguments(setup), config);
  if (worker) warm.get(ResidentJvms).warmUp(launchFor(worker, jvmFlags(config, args), false));
}

/**
 * Returns a function that removes the files that have been added to the staging folders since this call, so that a
 * repeated compile does not find them. Real output folders are left alone, as a new file there may be someone else's.
 */
function prepareUndo({ destdir, nativeheaderdir, compilerargs, scratch }: Invocation): () => void {
  const folders = [destdir, nativeheaderdir, ...pathsIn(compilerargs, '-s'), ...pathsIn(compilerargs, '-h')];
  const staged = folders.filter((folder): folder is string => folder !== undefined && isInside(folder, scratch));
  const findWrites = trackWrites(unique(staged));
  return () => {
    for (const [file, effect] of findWrites()) {
      // A link may lead out of a staging folder, to the user's files.
      const isStaged = isInside(realPathOf(path.dirname(file)), realPathOf(scratch));
      if (effect === 'added' && isStaged) rmSync(file, { force: true });
    }
  };
}

/**
 * Returns the classpath for javac in the worker. An empty one is replaced by the default of a forked javac, because
 * javac would otherwise use the worker's own classpath.
 */
const classpathOf = ({ classpath, config }: Invocation): readonly string[] =>
  classpath.length > 0 ? classpath : [process.env.CLASSPATH || config.basedir];
