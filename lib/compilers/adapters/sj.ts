import { runExternal } from '../external.js';
import { jdk1Arguments } from '../javac-arguments.js';
import type { Adapter } from '../invocation.js';

/** The adapter for Symantec's compiler, which takes the flags of JDK 1.1. */
export const sj: Adapter = {
  supports: ['executable', 'extdirs', 'encoding', 'nowarn', 'deprecation', 'verbose', 'optimize', 'depend'],

  compile(invocation) {
    const program = invocation.config.executable ?? 'sj';
    return runExternal(invocation, { program, args: jdk1Arguments(invocation), tail: invocation.files });
  },
};
