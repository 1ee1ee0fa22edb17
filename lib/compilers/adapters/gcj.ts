import { runExternal } from '../external.js';
import { flag, joined, onePath, pathed, valued } from '../flags.js';
import type { Adapter } from '../invocation.js';

const NATIVE_BUILD = /^(-o|--main=|-D|-fjni|-L)/;

/** The GNU compiler. */
export const gcj: Adapter = {
  reads: ['executable', 'extdirs', 'encoding', 'optimize', 'source', 'target'],

  compile(invocation) {
    const { config } = invocation;
    const args = [
      ...valued('-d', invocation.destdir),
      ...pathed('-classpath', onePath(invocation)),
      ...joined('--encoding=', invocation.encoding),
      ...flag(config.debug, '-g1'),
      ...flag(config.optimize, '-O'),
      ...flag(!invocation.compilerargs.some((argument) => NATIVE_BUILD.test(argument)), '-C'),
      ...joined('-fsource=', config.source),
      ...joined('-ftarget=', config.target),
      ...invocation.compilerargs,
    ];
    return runExternal(invocation, { program: config.executable ?? 'gcj', args, tail: invocation.files });
  },
};
