import { runExternal } from '../external.js';
import { flag, joinedFlag, mergedClasspath, pathFlag, valueFlag } from '../flags.js';
import type { Adapter } from '../invocation.js';

/** Matches the arguments that ask gcj for native code. Without one of them, `-C` makes it write class files. */
const NATIVE_BUILD = /^(-o|--main=|-D|-fjni|-L)/;

/** The adapter for the GNU compiler. */
export const gcj: Adapter = {
  supports: ['executable', 'extdirs', 'encoding', 'optimize', 'source', 'target'],

  compile(invocation) {
    const { config } = invocation;
    const args = [
      ...valueFlag('-d', invocation.destdir),
      ...pathFlag('-classpath', mergedClasspath(invocation)),
      ...joinedFlag('--encoding=', invocation.encoding),
      ...flag(config.debug, '-g1'),
      ...flag(config.optimize, '-O'),
      ...flag(!invocation.compilerargs.some((argument) => NATIVE_BUILD.test(argument)), '-C'),
      ...joinedFlag('-fsource=', config.source),
      ...joinedFlag('-ftarget=', config.target),
      ...invocation.compilerargs,
    ];
    return runExternal(invocation, { program: config.executable ?? 'gcj', args, tail: invocation.files });
  },
};
