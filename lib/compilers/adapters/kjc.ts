import { BuildError } from '../../system/errors.js';
import { findJdk } from '../../system/jdk.js';
import { runExternal } from '../external.js';
import { flag, onePath, pathed, valued } from '../flags.js';
import type { Adapter } from '../invocation.js';

const MAIN_CLASS = 'at.dms.kjc.Main';

/** The Kopi compiler, a Java program found through CLASSPATH. */
export const kjc: Adapter = {
  reads: ['extdirs', 'encoding', 'deprecation', 'verbose', 'optimize'],

  async compile(job) {
    const { config } = job;
    const args = [
      MAIN_CLASS,
      ...flag(config.deprecation, '-deprecation'),
      ...valued('-d', job.destdir),
      ...pathed('-classpath', onePath(job)),
      ...valued('-encoding', job.encoding),
      ...flag(config.debug, '-g'),
      ...flag(config.optimize, '-O2'),
      ...flag(config.verbose, '-verbose'),
      ...job.compilerargs,
      ...job.files,
    ];
    const outcome = await runExternal(job, { program: (await findJdk(config)).java, args });
    if (outcome.messages.some(({ text }) => text.includes(`main class ${MAIN_CLASS}`))) {
      throw new BuildError(`The compiler "kjc" was not found. Put the jar with ${MAIN_CLASS} on CLASSPATH.`);
    }
    return outcome;
  },
};
