import { runExternal } from '../external.js';
import { java11Arguments } from '../javac-arguments.js';
import type { Adapter } from '../invocation.js';

/** Symantec's compiler, which takes the flags of JDK 1.1. */
export const sj: Adapter = {
  reads: ['executable', 'extdirs', 'encoding', 'nowarn', 'deprecation', 'verbose', 'optimize', 'depend'],

  compile: (job) =>
    runExternal(job, { program: job.config.executable ?? 'sj', args: java11Arguments(job), tail: job.files }),
};
