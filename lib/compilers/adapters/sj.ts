import { runExternal } from '../external.js';
import { java11Arguments } from '../javac-arguments.js';
import type { Adapter } from '../invocation.js';

/** Symantec's compiler, which takes the flags of JDK 1.1. */
export const sj: Adapter = {
  reads: ['executable', 'extdirs', 'encoding', 'nowarn', 'deprecation', 'verbose', 'optimize', 'depend'],

  compile: (invocation) =>
    runExternal(invocation, {
      program: invocation.config.executable ?? 'sj',
      args: java11Arguments(invocation),
      tail: invocation.files,
    }),
};
