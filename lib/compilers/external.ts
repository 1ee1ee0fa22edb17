import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { launcherCanRead } from '../system/locale.js';
import { removingAfter } from '../system/scratch.js';
import { jvmFailure, runProgram, showsJvmFailure } from '../system/process.js';
import { quotePlainly } from '../formats/argument-file.js';
import type { Invocation, RunOutcome } from './invocation.js';
import { outcomeOf } from './outcome.js';

/** The command line of a compiler that runs as a separate process. */
interface Command {
  program: string;
  /** The arguments that always stay on the command line. */
  args: readonly string[];
  /** The arguments that follow `args`. They move into an argument file if the line is long or would be misread. */
  tail?: readonly string[];
  /** Quotes one argument for the argument file. Default: `quotePlainly`. */
  quote?: (argument: string) => string;
  env?: NodeJS.ProcessEnv;
  /** Whether our javac plugin takes part, and so marks the diagnostics in the output. */
  hasPlugin?: boolean;
}

/** The longest command line that is used without an argument file. It is Ant's limit, well below any system's. */
const MAX_COMMAND_LENGTH = 4096;

/** Runs a compiler as a separate process in `basedir`, and returns the outcome. Throws if its JVM cannot start. */
export async function runExternal(invocation: Invocation, command: Command): Promise<RunOutcome> {
  const { program, args, tail = [], quote = quotePlainly, env } = command;
  const commandLine = [program, ...args, ...tail].join(' ');
  const run = async (lastArgs: readonly string[]): Promise<RunOutcome> => {
    invocation.log.debug(commandLine);
    const result = await runProgram(program, [...args, ...lastArgs], { cwd: invocation.config.basedir, env });
    if (result.status !== 0 && showsJvmFailure(result.output)) throw jvmFailure(program, result.output);
    return outcomeOf(result, invocation.config.basedir, command.hasPlugin);
  };
  const fits = commandLine.length <= MAX_COMMAND_LENGTH && launcherCanRead(tail.join(' '));
  if (tail.length === 0 || fits) return run(tail);

  const folder = invocation.config.tempdir ?? invocation.scratch;
  const file = path.join(folder, `files-${randomBytes(8).toString('hex')}`);
  mkdirSync(folder, { recursive: true });
  return removingAfter(file, () => {
    writeFileSync(file, tail.map((argument) => quote(argument) + os.EOL).join(''), { mode: 0o600, flag: 'wx' });
    return run([`@${file}`]);
  });
}
