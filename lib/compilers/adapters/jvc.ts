import { flagProperty } from '../../options/config.js';
import { runExternal } from '../external.js';
import { flag, onePath, pathed, valued } from '../flags.js';
import type { Adapter } from '../invocation.js';

/** Microsoft's compiler. */
export const jvc: Adapter = {
  reads: ['executable', 'extdirs', 'verbose', 'optimize'],

  compile(job) {
    const { config } = job;
    if (job.extdirs.length > 0 && !config.includeJavaRuntime) {
      job.log.warn(`The compiler "${config.compiler.name}" ignores the option "extdirs" without "includeJavaRuntime".`);
    }
    const args = [
      ...valued('/d', job.destdir),
      ...pathed('/cp:p', onePath(job, config.includeJavaRuntime ? job.extdirs : [])),
      ...flag(flagProperty(config, 'build.compiler.jvc.extensions') ?? true, '/x-', '/nomessage'),
      '/nologo',
      ...flag(config.debug, '/g'),
      ...flag(config.optimize, '/O'),
      ...flag(config.verbose, '/verbose'),
      ...job.compilerargs,
    ];
    // jvc takes quotes in an argument file as part of the name.
    return runExternal(job, { program: config.executable ?? 'jvc', args, tail: job.files, quote: String });
  },
};
