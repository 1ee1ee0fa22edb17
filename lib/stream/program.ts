import type { ProgramSetup } from '../model/program.js';
import type { Update } from '../model/result.js';
import { resolveProgramOptions } from '../options/program.js';
import { ProgramController } from '../program/controller.js';
import { programLayoutOf } from '../project/program-layout.js';
import { hasBuildFile } from '../project/tools.js';
import { findJdk } from '../system/jdk.js';
import type { WarmState } from '../system/warm-state.js';
import { pluginError } from './plugin-error.js';
import { checkingOptions, failureOf, setUp, setupFor } from './run-build.js';

/** The controls of a program. Each can be passed around by itself, and so is a gulp task as it is. */
export interface Program {
  /**
   * Brings the running program in line with its classpath on disk, and resolves once it is ready. Rejects if it ends before
   * that; the next call starts it again.
   */
  readonly update: () => Promise<Update>;
  /** Starts the program in a new JVM, after ending any that runs, and resolves once it is ready. */
  readonly restart: () => Promise<void>;
  /** Ends the program and its children: politely, and then by force. */
  readonly stop: () => Promise<void>;
  /** Runs the program once to its end, and rejects unless its status is 0. */
  readonly run: () => Promise<void>;
}

/** Does the work of the public `program()`. It throws for a bad option, and starts nothing. */
export function createProgram(options: unknown, warm: WarmState): Program {
  const controller = new ProgramController(setUpProgram(options, warm));
  const fail = (error: unknown): never => {
    throw failureOf(error).error;
  };
  return {
    update: () => controller.update().catch(fail),
    restart: () => controller.restart().catch(fail),
    stop: () => controller.stop().catch(fail),
    run: () => controller.run().catch(fail),
  };
}

function setUpProgram(options: unknown, warm: WarmState): ProgramSetup {
  const { config, buildOptions } = checkingOptions(() => resolveProgramOptions(options));
  const build = setUp(buildOptions, warm);
  const { javaHome, cachedir, rawOptions, destdir, srcdir, classpath, modulepath } = build.config;
  const hasPaths = destdir !== undefined || srcdir.length + classpath.length + modulepath.length > 0;
  if (!hasPaths && !hasBuildFile(build.config)) {
    throw pluginError(
      'program() needs the option "pom", "gradle", "destdir", "classpath" or "modulepath", to know where the classes are.',
    );
  }
  const scope = rawOptions.has('scope') ? build.config.scope : 'runtime';
  return {
    config,
    log: build.log,
    warm,
    cachedir,
    findLayout: () => programLayoutOf(setupFor({ ...build.config, scope }, warm)),
    findJdk: (preferredHome) => findJdk(javaHome ?? preferredHome, warm),
  };
}
