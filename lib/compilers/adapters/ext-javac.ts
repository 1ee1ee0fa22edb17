import path from 'node:path';
import { exists } from '../../system/stat.js';
import { installWorker } from '../../worker/install.js';
import { pluginArguments } from '../../worker/plugin.js';
import { forkFlags } from '../../worker/launch.js';
import { quoteForJavac } from '../../formats/argument-file.js';
import { runExternal } from '../external.js';
import { flag, joined } from '../flags.js';
import { javacArguments, warnOfDroppedOptions } from '../javac-arguments.js';
import { allBut, type Adapter } from '../invocation.js';
import { takesPath } from '../raw-arguments.js';
import { flagVersion, jdkOfCompiler } from '../which-javac.js';

/** A javac process for each batch. */
export const extJavac: Adapter = {
  reads: allBut('daemon', 'compilerclasspath', 'adapterOptions'),

  async compile(job) {
    const { config, log } = job;
    const jdk = await jdkOfCompiler(config);
    const version = await flagVersion(config);
    warnOfDroppedOptions(job, version);
    // With timestamps, the arguments are exactly Ant's.
    const worker = jdk && config.incremental !== 'timestamps' ? await installWorker(jdk, log) : undefined;
    const plugin = worker ? pluginArguments(job.compilerargs, job.factsJob) : [];
    const rest = [...javacArguments(job, version), ...plugin, ...job.files];
    const [front, tail] = version === 1 ? [rest, []] : splitLauncherArguments(rest);

    const outcome = await runExternal(job, {
      program: config.executable ?? jdk?.javac ?? 'javac',
      args: [
        ...(worker ? forkFlags(worker, config, job.compilerargs) : []),
        ...joined(version === 1 ? '-J-ms' : '-J-Xms', config.memoryInitialSize),
        ...joined(version === 1 ? '-J-mx' : '-J-Xmx', config.memoryMaximumSize),
        // Up to JDK 17, Windows reads an argument file in its ANSI code page.
        ...flag(process.platform === 'win32' && /[^\0-\x7f]/.test(tail.join('')), '-J-Dfile.encoding=UTF-8'),
        ...front,
      ],
      tail,
      quote: quoteForJavac,
    });
    return { ...outcome, hadPlugin: plugin.length > 0 };
  },
};

/** Sets apart what only the launcher understands, and so cannot stand in an argument file. */
function splitLauncherArguments(args: readonly string[]): [front: string[], rest: string[]] {
  const isWildPath = (index: number): boolean =>
    takesPath(args[index - 1]) &&
    (args[index] ?? '').split(path.delimiter).some((entry) => /[*?]/.test(entry) && !exists(entry));
  const isFront = (argument: string, index: number): boolean =>
    /^(-J|@|-Xbootclasspath\/.*[*?])/.test(argument) || isWildPath(index) || isWildPath(index + 1);
  return [args.filter(isFront), args.filter((argument, index) => !isFront(argument, index))];
}
