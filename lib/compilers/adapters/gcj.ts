import { runExternal } from '../external.js';
import { flag, joined, onePath, pathed, valued } from '../flags.js';
import type { Adapter } from '../invocation.js';

const NATIVE_BUILD = /^(-o|--main=|-D|-fjni|-L)/;

/** The GNU compiler. */
export const gcj: Adapter = {
  reads: ['executable', 'extdirs', 'encoding', 'optimize', 'source', 'target'],

  compile(job) {
    const { config } = job;
    const args = [
      ...valued('-d', job.destdir),
      ...pathed('-classpath', onePath(job)),
      ...joined('--encoding=', job.encoding),
      ...flag(config.debug, '-g1'),
      ...flag(config.optimize, '-O'),
      ...flag(!job.compilerargs.some((argument) => NATIVE_BUILD.test(argument)), '-C'),
      ...joined('-fsource=', config.source),
      ...joined('-ftarget=', config.target),
      ...job.compilerargs,
    ];
    return runExternal(job, { program: config.executable ?? 'gcj', args, tail: job.files });
  },
};
