import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ansiCodePage, forLauncher, launcherCanRead } from '../system/locale.js';
import { removingAfter } from '../system/scratch.js';
import { encode } from '../system/text.js';
import { userCache } from '../system/user-cache.js';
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
  /** Set when the compiler reads that file as UTF-8. On Windows, it would otherwise read it in the code page. */
  readsUtf8?: boolean;
  env?: NodeJS.ProcessEnv;
  /** Whether our javac plugin takes part, and so marks the diagnostics in the output. */
  hasPlugin?: boolean;
}

/** The longest command line that is used without an argument file. It is Ant's limit, well below any system's. */
const MAX_COMMAND_LENGTH = 4096;

/** Returns the flag with which a JVM reads these arguments from a file as UTF-8. Up to JDK 17, it needs one on Windows. */
export const utf8Flags = (tail: readonly string[]): string[] =>
  process.platform === 'win32' && /[^\0-\x7f]/.test(tail.join('')) ? ['-Dfile.encoding=UTF-8'] : [];

/** Runs a compiler as a separate process in `basedir`, and returns the outcome. Throws if its JVM cannot start. */
export async function runExternal(invocation: Invocation, command: Command): Promise<RunOutcome> {
  const { program, args, tail = [], quote = quotePlainly, env } = command;
  const commandLine = [program, ...args, ...tail].join(' ');
  const run = async (lastArgs: readonly string[]): Promise<RunOutcome> => {
    invocation.log.debug(commandLine);
    const cwd = invocation.config.basedir;
    const result = await runProgram(program, forLauncher([...args, ...lastArgs], cwd), { cwd, env });
    if (result.status !== 0 && showsJvmFailure(result.output)) throw jvmFailure(program, result.output);
    return outcomeOf(result, invocation.config.basedir, command.hasPlugin);
  };
  const fits = commandLine.length <= MAX_COMMAND_LENGTH && launcherCanRead(tail.join(' '));
  if (tail.length === 0 || fits) return run(tail);

  const usualFolder = invocation.config.tempdir ?? invocation.scratch;
  const folder = launcherCanRead(usualFolder) ? usualFolder : userCache('arguments');
  const encoding = command.readsUtf8 ? undefined : ansiCodePage();
  const lines = command.readsUtf8 ? tail : forLauncher(tail, invocation.config.basedir);
  const text = lines.map((argument) => quote(argument) + os.EOL).join('');
  const file = path.join(folder, `files-${randomBytes(8).toString('hex')}`);
  mkdirSync(folder, { recursive: true });
  return removingAfter(file, () => {
    writeFileSync(file, encode(text, encoding) ?? text, { mode: 0o600, flag: 'wx' });
    return run([`@${file}`]);
  });
}
