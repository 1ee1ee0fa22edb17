import { flagProperty } from '../../options/config.js';
import { runExternal } from '../external.js';
import { flag, onePath, pathed, valued } from '../flags.js';
import type { Adapter } from '../invocation.js';

/** Microsoft's compiler. */
export const jvc: Adapter = {
  reads: ['executable', 'extdirs', 'verbose', 'optimize'],

  compile(invocation) {
    const { config } = invocation;
    if (invocation.extdirs.length > 0 && !config.includeJavaRuntime) {
      invocation.log.warn(
        `The compiler "${config.compiler.name}" ignores the option "extdirs" without "includeJavaRuntime".`,
      );
    }
    const args = [
      ...valued('/d', invocation.destdir),
      ...pathed('/cp:p', onePath(invocation, config.includeJavaRuntime ? invocation.extdirs : [])),
      ...flag(flagProperty(config, 'build.compiler.jvc.extensions') ?? true, '/x-', '/nomessage'),
      '/nologo',
      ...flag(config.debug, '/g'),
      ...flag(config.optimize, '/O'),
      ...flag(config.verbose, '/verbose'),
      ...invocation.compilerargs,
    ];
    // jvc takes quotes in an argument file as part of the name.
    return runExternal(invocation, {
      program: config.executable ?? 'jvc',
      args,
      tail: invocation.files,
      quote: String,
    });
  },
};
