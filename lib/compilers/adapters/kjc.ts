import { BuildError } from '../../system/errors.js';
import { runExternal } from '../external.js';
import { flag, mergedClasspath, pathFlag, valueFlag } from '../flags.js';
import type { Adapter } from '../invocation.js';

const MAIN_CLASS = 'at.dms.kjc.Main';

/** The adapter for the Kopi compiler, a Java program that is found through CLASSPATH. */
export const kjc: Adapter = {
  supports: ['extdirs', 'encoding', 'deprecation', 'verbose', 'optimize'],

  async compile(invocation) {
    const { config } = invocation;
    const args = [
      MAIN_CLASS,
      ...flag(config.deprecation, '-deprecation'),
      ...valueFlag('-d', invocation.destdir),
      ...pathFlag('-classpath', mergedClasspath(invocation)),
      ...valueFlag('-encoding', invocation.encoding),
      ...flag(config.debug, '-g'),
      ...flag(config.optimize, '-O2'),
      ...flag(config.verbose, '-verbose'),
      ...invocation.compilerargs,
      ...invocation.files,
    ];
    const outcome = await runExternal(invocation, { program: (await invocation.toolchain.jdk()).java, args });
    if (outcome.messages.some(({ text }) => text.includes(`main class ${MAIN_CLASS}`))) {
      throw new BuildError(`The compiler "kjc" was not found. Put the jar with ${MAIN_CLASS} on CLASSPATH.`);
    }
    return outcome;
  },
};
