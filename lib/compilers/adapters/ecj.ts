import { exists } from '../../system/stat.js';
import { runExternal, utf8Flags } from '../external.js';
import { debugFlag, flag, memoryFlags, pathFlag, valueFlag } from '../flags.js';
import { allOptionsExcept, type Adapter, type Invocation, type RunOutcome } from '../invocation.js';

/** The highest language level to use when none is specified. Every ecj since 2021 knows it. */
const MAX_DEFAULT_LEVEL = 17;
/** The message of an ecj that was built without annotation processing. */
const NO_PROCESSING = 'Unable to load annotation processing manager';

/** The adapter for the Eclipse compiler. It runs the `ecj` command, or an ecj jar that `executable` names. */
export const ecj: Adapter = {
  supports: allOptionsExcept(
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
    const hasProcessorFlag = invocation.compilerargs.some((argument) => /^--?proc/.test(argument));
    if (!lacksProcessing || hasProcessorFlag) return outcome;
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
  const args = [...ecjArguments(invocation, jdk.version), ...invocation.compilerargs, ...invocation.files];
  const isJar = /\.jar$/i.test(executable);
  const tail = args.filter((argument) => !argument.startsWith('@'));
  const jvmFlags = [...memory, ...utf8Flags(tail)];
  return runExternal(invocation, {
    program: isJar ? jdk.java : executable,
    // The user's argument files stay on the command line, because argument files do not nest.
    args: [...flag(isJar, ...jvmFlags, '-jar', executable), ...args.filter((argument) => argument.startsWith('@'))],
    tail,
    readsUtf8: true,
    // The `ecj` command is a script that starts java, so the settings for that JVM travel in the environment.
    env: {
      JAVA_HOME: jdk.home,
      ...(!isJar &&
        jvmFlags.length > 0 && { JDK_JAVA_OPTIONS: [process.env.JDK_JAVA_OPTIONS ?? '', ...jvmFlags].join(' ') }),
    },
  });
}

function ecjArguments(invocation: Invocation, jdkVersion: number): string[] {
  const { config } = invocation;
  // A level is always passed, because an ecj that does not know the JDK would fall back to Java 1.4.
  const hasLevel = invocation.compilerargs.some((argument) => /^(-source|-target|--release|-\d[\d.]*)$/.test(argument));
  const defaultLevel = hasLevel ? undefined : String(Math.min(jdkVersion, MAX_DEFAULT_LEVEL));
  const source = config.source ?? config.target ?? defaultLevel;
  const levels = [
    ...valueFlag('-source', source),
    ...valueFlag('-target', config.target ?? source),
    ...pathFlag('-bootclasspath', invocation.bootclasspath),
  ];
  return [
    // This flag makes ecj print its messages in javac's format.
    '-Xemacs',
    ...flag(config.nowarn, '-nowarn'),
    ...flag(config.deprecation, '-deprecation'),
    ...valueFlag('-d', invocation.destdir),
    ...pathFlag('-classpath', invocation.classpath),
    ...pathFlag('-sourcepath', invocation.sourcepath.filter(exists)),
    ...pathFlag('-extdirs', invocation.extdirs),
    ...(config.release ? ['--release', config.release] : levels),
    ...valueFlag('-encoding', invocation.encoding),
    debugFlag(config),
    ...flag(config.verbose, '-verbose'),
    ...pathFlag('--module-source-path', invocation.modulesourcepath),
    ...pathFlag('--module-path', invocation.modulepath),
  ];
}
