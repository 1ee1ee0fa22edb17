import { flagProperty } from '../../options/config.js';
import { runExternal } from '../external.js';
import { flag, mergedClasspath, pathFlag, valueFlag } from '../flags.js';
import type { Adapter } from '../invocation.js';

/** The adapter for Microsoft's compiler. */
export const jvc: Adapter = {
  supports: ['executable', 'extdirs', 'verbose', 'optimize'],

  compile(invocation) {
    const { config } = invocation;
    if (invocation.extdirs.length > 0 && !config.includeJavaRuntime) {
      invocation.log.warn(
        `The compiler "${config.compiler.name}" ignores the option "extdirs" without "includeJavaRuntime".`,
      );
    }
    const args = [
      ...valueFlag('/d', invocation.destdir),
      ...pathFlag('/cp:p', mergedClasspath(invocation, config.includeJavaRuntime ? invocation.extdirs : [])),
      ...flag(flagProperty(config, 'build.compiler.jvc.extensions') ?? true, '/x-', '/nomessage'),
      '/nologo',
      ...flag(config.debug, '/g'),
      ...flag(config.optimize, '/O'),
      ...flag(config.verbose, '/verbose'),
      ...invocation.compilerargs,
    ];
    const program = config.executable ?? 'jvc';
    // Nothing is quoted, because jvc takes quotes in an argument file as part of the name.
    return runExternal(invocation, { program, args, tail: invocation.files, quote: (file) => file });
  },
};
