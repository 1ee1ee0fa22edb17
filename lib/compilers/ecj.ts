import { exists } from '../files/stat.js';
import { findJdk } from '../jdk.js';
import { runExternal } from './external.js';
import { debugFlag, flag, joined, pathed, valued } from './flags.js';
import { allBut, type Adapter } from './job.js';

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
    const { config } = job;
    const { executable = 'ecj', release } = config;
    const source = config.source ?? config.target;
    const tail = [
      // Messages in javac's format.
      '-Xemacs',
      ...flag(config.nowarn, '-nowarn'),
      ...flag(config.deprecation, '-deprecation'),
      ...valued('-d', job.destdir),
      ...pathed('-classpath', job.classpath),
      ...pathed('-sourcepath', job.sourcepath.filter(exists)),
      ...pathed('-extdirs', job.extdirs),
      ...(release
        ? ['--release', release]
        : [...valued('-source', source), ...valued('-target', config.target ?? source)]),
      ...flag(!release, ...pathed('-bootclasspath', job.bootclasspath)),
      ...valued('-encoding', job.encoding),
      debugFlag(config),
      ...flag(config.verbose, '-verbose'),
      ...pathed('--module-source-path', job.modulesourcepath),
      ...pathed('--module-path', job.modulepath),
    ];
    const jdk = await findJdk(config);
    const memory = [...joined('-Xms', config.memoryInitialSize), ...joined('-Xmx', config.memoryMaximumSize)];
    // Argument files do not nest.
    const nested = job.compilerargs.filter((argument) => argument.startsWith('@'));
    const isJar = /\.jar$/i.test(executable);
    return runExternal(job, {
      program: isJar ? jdk.java : executable,
      args: [...flag(isJar, '-jar', executable), ...nested],
      tail: [...tail, ...job.compilerargs.filter((argument) => !nested.includes(argument)), ...job.files],
      // The command is a script that starts java, so settings for that JVM travel in the environment.
      env: {
        JAVA_HOME: jdk.home,
        ...(memory.length > 0 && { JDK_JAVA_OPTIONS: [process.env.JDK_JAVA_OPTIONS ?? '', ...memory].join(' ') }),
      },
    });
  },
};
