import { exists } from '../../system/stat.js';
import { runExternal } from '../external.js';
import { debugFlag, flag, memoryFlags, pathed, valued } from '../flags.js';
import { allBut, type Adapter, type Invocation, type RunOutcome } from '../invocation.js';

/** The language level when none is given. Every ecj since 2021 knows it. */
const SAFE_LEVEL = 17;
const NO_PROCESSING = 'Unable to load annotation processing manager';

/** The Eclipse compiler: an `ecj` command, or its jar as `executable`. */
export const ecj: Adapter = {
  reads: allBut(
    'upgrademodulepath',
    'nativeheaderdir',
    'optimize',
    'depend',
    'fork',
    'daemon',
    'compilerclasspath',
    'adapterOptions',
  ),

  async compile(invocation) {
    const outcome = await run(invocation);
    // Debian's ecj lacks annotation processing, and refuses to start unless that is switched off.
    const lacksProcessing = outcome.messages.some(({ text }) => text.includes(NO_PROCESSING));
    if (!lacksProcessing || invocation.compilerargs.some((argument) => /^--?proc/.test(argument))) return outcome;
    invocation.log.info(
      'This ecj cannot run annotation processors. Add "-proc:none" to "compilerarg" to save a second start.',
    );
    return run({ ...invocation, compilerargs: [...invocation.compilerargs, '-proc:none'] });
  },
};

async function run(invocation: Invocation): Promise<RunOutcome> {
  const { executable = 'ecj' } = invocation.config;
  const jdk = await invocation.toolchain.jdk();
  const memory = memoryFlags(invocation.config);
  const all = [...ecjArguments(invocation, jdk.version), ...invocation.compilerargs, ...invocation.files];
  const isJar = /\.jar$/i.test(executable);
  return runExternal(invocation, {
    program: isJar ? jdk.java : executable,
    // Argument files do not nest.
    args: [...flag(isJar, '-jar', executable), ...all.filter((argument) => argument.startsWith('@'))],
    tail: all.filter((argument) => !argument.startsWith('@')),
    // The command is a script that starts java, so settings for that JVM travel in the environment.
    env: {
      JAVA_HOME: jdk.home,
      ...(memory.length > 0 && { JDK_JAVA_OPTIONS: [process.env.JDK_JAVA_OPTIONS ?? '', ...memory].join(' ') }),
    },
  });
}

function ecjArguments(invocation: Invocation, jdkVersion: number): string[] {
  const { config } = invocation;
  // Left to itself, an ecj that does not know the JDK falls back to Java 1.4.
  const hasLevel = invocation.compilerargs.some((argument) => /^(-source|-target|--release|-\d[\d.]*)$/.test(argument));
  const source = config.source ?? config.target ?? (hasLevel ? undefined : String(Math.min(jdkVersion, SAFE_LEVEL)));
  const levels = [
    ...valued('-source', source),
    ...valued('-target', config.target ?? source),
    ...pathed('-bootclasspath', invocation.bootclasspath),
  ];
  return [
    // Messages in javac's format.
    '-Xemacs',
    ...flag(config.nowarn, '-nowarn'),
    ...flag(config.deprecation, '-deprecation'),
    ...valued('-d', invocation.destdir),
    ...pathed('-classpath', invocation.classpath),
    ...pathed('-sourcepath', invocation.sourcepath.filter(exists)),
    ...pathed('-extdirs', invocation.extdirs),
    ...(config.release ? ['--release', config.release] : levels),
    ...valued('-encoding', invocation.encoding),
    debugFlag(config),
    ...flag(config.verbose, '-verbose'),
    ...pathed('--module-source-path', invocation.modulesourcepath),
    ...pathed('--module-path', invocation.modulepath),
  ];
}
