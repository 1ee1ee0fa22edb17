import path from 'node:path';
import { flagProperty } from '../../options/config.js';
import { unique } from '../../system/paths.js';
import { runExternal } from '../external.js';
import { debugFlag, flag, languageLevel, pathFlag, valueFlag } from '../flags.js';
import type { Adapter } from '../invocation.js';

/** The adapter for IBM's Jikes. */
export const jikes: Adapter = {
  supports: [
    'executable',
    'extdirs',
    'encoding',
    'nowarn',
    'deprecation',
    'verbose',
    'optimize',
    'debuglevel',
    'depend',
    'source',
    'target',
  ],

  compile(invocation) {
    const { config } = invocation;
    const jikesPath = (process.env.JIKESPATH ?? '').split(path.delimiter).filter(Boolean);
    const classpath = [...invocation.classpath, ...jikesPath.map((entry) => path.resolve(config.basedir, entry))];
    const warnings = flagProperty(config, 'build.compiler.warnings');
    if (warnings !== undefined)
      invocation.log.warn('The property "build.compiler.warnings" is deprecated. Use the option "nowarn".');
    const args = [
      ...pathFlag('-sourcepath', invocation.sourcepath),
      ...pathFlag('-extdirs', invocation.extdirs),
      ...flag(config.deprecation, '-deprecation'),
      ...valueFlag('-d', invocation.destdir),
      ...pathFlag('-classpath', unique(classpath)),
      ...valueFlag('-encoding', invocation.encoding),
      debugFlag(config),
      ...flag(config.optimize, '-O'),
      ...flag(config.verbose, '-verbose'),
      ...flag(config.depend, '-depend'),
      ...valueFlag('-target', config.target),
      ...flag(flagProperty(config, 'build.compiler.emacs'), '+E'),
      ...flag(config.nowarn || warnings === false, '-nowarn'),
      ...flag(flagProperty(config, 'build.compiler.pedantic'), '+P'),
      ...flag(flagProperty(config, 'build.compiler.fulldepend'), '+F'),
      ...valueFlag('-source', languageLevel(config.source)),
      ...invocation.compilerargs,
    ];
    const tail = [...pathFlag('-bootclasspath', invocation.bootclasspath), ...invocation.files];
    return runExternal(invocation, { program: config.executable ?? 'jikes', args, tail });
  },
};
