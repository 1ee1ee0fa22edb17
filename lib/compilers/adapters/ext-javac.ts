import path from 'node:path';
import { exists } from '../../system/stat.js';
import { installWorker } from '../../worker/install.js';
import { pluginArguments } from '../../worker/plugin.js';
import { forkFlags } from '../../worker/launch.js';
import { quoteForJavac } from '../../formats/argument-file.js';
import { runExternal } from '../external.js';
import { flag, jvmFlags, memoryFlags } from '../flags.js';
import { javacArguments, warnOfDroppedOptions } from '../javac-arguments.js';
import { allBut, type Adapter } from '../invocation.js';
import { takesPath } from '../raw-arguments.js';

/** A javac process for each batch. */
export const extJavac: Adapter = {
  reads: allBut('daemon', 'compilerclasspath', 'adapterOptions'),

  async compile(invocation) {
    const { config, toolchain } = invocation;
    const jdk = await toolchain.compilerJdk();
    const version = await toolchain.flagVersion();
    warnOfDroppedOptions(invocation, version);
    // With timestamps, the arguments are exactly Ant's.
    const worker = jdk && config.incremental !== 'timestamps' ? await installWorker(jdk, invocation) : undefined;
    const plugin = worker ? pluginArguments(invocation.compilerargs, invocation.sourceList) : [];
    const rest = [...javacArguments(invocation, version), ...plugin, ...invocation.files];
    const [front, tail] = version === 1 ? [rest, []] : splitLauncherArguments(rest);

    const outcome = await runExternal(invocation, {
      program: config.executable ?? jdk?.javac ?? 'javac',
      args: [
        ...(worker ? forkFlags(worker, jvmFlags(config, invocation.compilerargs)) : []),
        ...memoryFlags(config, version === 1 ? '-' : '-X').map((memory) => `-J${memory}`),
        // Up to JDK 17, Windows reads an argument file in its ANSI code page.
        ...flag(process.platform === 'win32' && /[^\0-\x7f]/.test(tail.join('')), '-J-Dfile.encoding=UTF-8'),
        ...front,
      ],
      tail,
      quote: quoteForJavac,
      hasPlugin: plugin.length > 0,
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
