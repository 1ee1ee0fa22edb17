import path from 'node:path';
import type { Jdk } from '../../system/jdk.js';
import { exists } from '../../system/stat.js';
import { installWorker, OLDEST_JDK } from '../../worker/install.js';
import { pluginArguments } from '../../worker/plugin.js';
import { forkFlags } from '../../worker/launch.js';
import { quoteForJavac } from '../../formats/argument-file.js';
import { runExternal, utf8Flags } from '../external.js';
import { jvmFlags, memoryFlags } from '../flags.js';
import { javacArguments, warnOfDroppedOptions } from '../javac-arguments.js';
import { allOptionsExcept, type Adapter, type Invocation } from '../invocation.js';
import { takesPath } from '../raw-arguments.js';

/** The JDKs of which this process has said that they are too old for the worker. */
class MentionedJdks extends Set<string> {}

/** The adapter that starts a javac process for each run. */
export const extJavac: Adapter = {
  supports: allOptionsExcept('daemon', 'compilerclasspath', 'adapterOptions'),

  async compile(invocation) {
    const { config, toolchain } = invocation;
    const jdk = await toolchain.compilerJdk();
    const version = await toolchain.flagVersion();
    warnOfDroppedOptions(invocation, version);
    // Our plugin is left out when building by timestamps, so that the arguments are exactly Ant's.
    const worker = jdk && config.incremental !== 'timestamps' ? await installWorker(jdk, invocation) : undefined;
    if (jdk && jdk.version < OLDEST_JDK && config.incremental === 'dependencies') mentionOldJdk(jdk, invocation);
    const plugin = worker ? pluginArguments(invocation.compilerargs, invocation.sourceList) : [];
    const args = [...javacArguments(invocation, version), ...plugin, ...invocation.files];
    // The javac of JDK 1.1 gets no argument file.
    const [launcherArgs, tail] = version === 1 ? [args, []] : splitLauncherArguments(args);

    return runExternal(invocation, {
      program: config.executable ?? jdk?.javac ?? 'javac',
      args: [
        ...(worker ? forkFlags(worker, jvmFlags(config, invocation.compilerargs)) : []),
        ...memoryFlags(config, version === 1 ? '-' : '-X').map((memory) => `-J${memory}`),
        ...utf8Flags(tail).map((flag) => `-J${flag}`),
        ...launcherArgs,
      ],
      tail,
      quote: quoteForJavac,
      readsUtf8: true,
      hasPlugin: plugin.length > 0,
    });
  },
};

function mentionOldJdk({ id, version }: Jdk, { log, warm }: Invocation): void {
  const mentioned = warm.get(MentionedJdks);
  if (mentioned.has(id)) return;
  mentioned.add(id);
  log.list(
    `With JDK ${version}, any change compiles every source. A newer JDK with "release: ${version}" builds incrementally, for the same Java.`,
  );
}

/**
 * Separates the arguments that only javac's launcher understands, and that therefore cannot go into an argument file:
 * `-J` flags, other argument files, and paths with wildcards together with their options.
 */
function splitLauncherArguments(args: readonly string[]): [launcherArgs: string[], rest: string[]] {
  const isWildcardPath = (index: number): boolean =>
    takesPath(args[index - 1]) &&
    (args[index] ?? '').split(path.delimiter).some((entry) => /[*?]/.test(entry) && !exists(entry));
  const isForLauncher = (argument: string, index: number): boolean =>
    /^(-J|@|-Xbootclasspath\/.*[*?])/.test(argument) || isWildcardPath(index) || isWildcardPath(index + 1);
  return [args.filter(isForLauncher), args.filter((argument, index) => !isForLauncher(argument, index))];
}
