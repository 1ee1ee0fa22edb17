import { build, type BuildOutput } from '../pipeline/build.js';
import { resultOf } from '../pipeline/report.js';
import { NOTHING_DONE } from '../model/summary.js';
import type { Config } from '../options/config.js';
import { BuildError, withAdvice, messageOf } from '../system/errors.js';
import { counted, type Logger } from '../model/log.js';
import { resolveOptions } from '../options/resolve.js';
import { errorMessage, isError, type Diagnostic } from '../model/result.js';
import type { Scope } from '../model/project.js';
import type { StreamedFile } from '../model/source.js';
import type { Setup } from '../model/task.js';
import { createToolchain } from '../compilers/toolchain.js';
import type { WarmState } from '../system/warm-state.js';
import { createLogger } from './logger.js';
import { pluginError, type JavacError } from './plugin-error.js';
import { render } from './render.js';

/** How a build ended. */
export interface SettledBuild {
  built: BuildOutput;
  /** The error with which the task is to fail, if it is. */
  error?: JavacError;
}

/** Checks the options of one call of a public function, and makes its logger and toolchain. */
export const setUp = (options: unknown, warm: WarmState): Setup =>
  checkingOptions(() => setupFor(resolveOptions(options), warm));

/** Returns what `check` does, and turns its complaint about an option into the plugin's error. */
export function checkingOptions<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw pluginError(messageOf(error));
  }
}

/** Returns a new setup for checked options. Each one looks for the JDK again, and logs a warning again. */
export const setupFor = (config: Config, warm: WarmState): Setup => ({
  config,
  log: createLogger(config),
  toolchain: createToolchain(config, warm),
  warm,
});

/** Returns the scope of a call that compiles. Throws for "runtime", which has no sources. */
export function scopeOf({ scope }: Config): Scope {
  if (scope !== 'runtime') return scope;
  throw pluginError(
    'The option "scope" must be "compile" or "test" to compile. Only classpath() and program() take "runtime".',
  );
}

/**
 * Runs a build, and applies Ant's rules for failure. Never rejects. The text from `advice` is added after errors about
 * missing names.
 */
export async function runBuild(
  setup: Setup,
  streamed?: readonly StreamedFile[],
  advice?: () => string | undefined,
): Promise<SettledBuild> {
  const { config, log } = setup;
  let built: BuildOutput;
  try {
    built = await build(setup, streamed);
  } catch (error) {
    return failureOf(error);
  }
  const { failed, updated, diagnostics } = built.result;
  setProperty(config, 'updatedProperty', updated, log);
  setProperty(config, 'errorProperty', failed, log);
  if (!failed) return { built };

  const heading = `Compilation failed with ${counted(built.messages.filter(isError).length, 'error')}:\n`;
  const adviceText = diagnostics.some(mayBeAboutMissingName) ? advice?.() : undefined;
  const messages = adviceText === undefined ? built.messages : [...built.messages, { text: adviceText }];
  const shown = heading + render(messages, process.stderr);
  if (config.failonerror) return { built, error: pluginError(heading + render(messages), { diagnostics, shown }) };
  log.error(shown);
  return { built };
}

/** Turns a thrown value into a failed build. Unlike a compile error, it fails the task whatever `failonerror` says. */
export function failureOf(thrown: unknown): Required<SettledBuild> {
  const cause = withAdvice(thrown);
  const message = errorMessage(messageOf(cause));
  const result = resultOf({ ...NOTHING_DONE, failed: true, messages: [message] });
  // Any error but a BuildError is unexpected, and its stack is the only lead.
  const shown = cause instanceof Error && !(cause instanceof BuildError) ? cause.stack : undefined;
  return {
    built: { result, messages: [message] },
    error: pluginError(messageOf(cause), { diagnostics: result.diagnostics, shown, cause }),
  };
}

/** Whether an error could come from a class or member that was not generated. An error without a code always could. */
const mayBeAboutMissingName = ({ severity, code }: Diagnostic): boolean =>
  severity === 'error' &&
  (code === undefined || /cant\.(resolve|apply|access)|doesnt\.exist|does\.not\.override/.test(code));

/** Sets the property that an option names, if `isTrue`. As in Ant, a property is never overwritten. */
function setProperty(config: Config, option: 'updatedProperty' | 'errorProperty', isTrue: boolean, log: Logger): void {
  const name = config[option];
  if (name === undefined) return;
  if (!config.specified.has('properties'))
    log.warn(`The option "${option}" needs a "properties" object to write into.`);
  if (isTrue) config.properties[name] ??= true;
}
