import { exists } from '../../system/stat.js';
import { findJdk } from '../../system/jdk.js';
import { runExternal } from '../external.js';
import { debugFlag, flag, joined, pathed, valued } from '../flags.js';
import { allBut, type Adapter, type Job, type Outcome } from '../invocation.js';

/** Every ecj since 2021 knows it. */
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

  async compile(job) {
    const outcome = await run(job);
    // Debian's ecj lacks annotation processing, and refuses to start unless that is switched off.
    const lacksProcessing = outcome.messages.some(({ text }) => text.includes(NO_PROCESSING));
    if (!lacksProcessing || job.compilerargs.some((argument) => /^--?proc/.test(argument))) return outcome;
    job.log.info(
      'This ecj cannot run annotation processors. Add "-proc:none" to "compilerarg" to save a second start.',
    );
    return run({ ...job, compilerargs: [...job.compilerargs, '-proc:none'] });
  },
};

async function run(job: Job): Promise<Outcome> {
  const { executable = 'ecj', memoryInitialSize, memoryMaximumSize } = job.config;
  const jdk = await findJdk(job.config);
  const memory = [...joined('-Xms', memoryInitialSize), ...joined('-Xmx', memoryMaximumSize)];
  const all = [...ecjArguments(job, jdk.version), ...job.compilerargs, ...job.files];
  const isJar = /\.jar$/i.test(executable);
  return runExternal(job, {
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

function ecjArguments(job: Job, jdkVersion: number): string[] {
  const { config } = job;
  // Left to itself, an ecj that does not know the JDK falls back to Java 1.4.
  const hasLevel = job.compilerargs.some((argument) => /^(-source|-target|--release|-\d[\d.]*)$/.test(argument));
  const source = config.source ?? config.target ?? (hasLevel ? undefined : String(Math.min(jdkVersion, SAFE_LEVEL)));
  const levels = [
    ...valued('-source', source),
    ...valued('-target', config.target ?? source),
    ...pathed('-bootclasspath', job.bootclasspath),
  ];
  return [
    // Messages in javac's format.
    '-Xemacs',
    ...flag(config.nowarn, '-nowarn'),
    ...flag(config.deprecation, '-deprecation'),
    ...valued('-d', job.destdir),
    ...pathed('-classpath', job.classpath),
    ...pathed('-sourcepath', job.sourcepath.filter(exists)),
    ...pathed('-extdirs', job.extdirs),
    ...(config.release ? ['--release', config.release] : levels),
    ...valued('-encoding', job.encoding),
    debugFlag(config),
    ...flag(config.verbose, '-verbose'),
    ...pathed('--module-source-path', job.modulesourcepath),
    ...pathed('--module-path', job.modulepath),
  ];
}
