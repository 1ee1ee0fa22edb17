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

export interface Command {
  program: string;
  /** Always on the command line. */
  args: readonly string[];
  /** Follow `args`, or move into an argument file when the line is long or would be misread. */
  tail?: readonly string[];
  quote?: (argument: string) => string;
  env?: NodeJS.ProcessEnv;
  /** Our plugin takes part, and marks the diagnostics. */
  hasPlugin?: boolean;
}

/** Ant's threshold, well below what any system allows. */
const MAX_LINE = 4096;

export async function runExternal(invocation: Invocation, command: Command): Promise<RunOutcome> {
  const { program, args, tail = [], quote = quotePlainly, env } = command;
  const run = async (rest: readonly string[]): Promise<RunOutcome> => {
    invocation.log.debug([program, ...args, ...tail].join(' '));
    const result = await runProgram(program, [...args, ...rest], { cwd: invocation.config.basedir, env });
    if (result.status !== 0 && showsJvmFailure(result.output)) throw jvmFailure(program, result.output);
    return outcomeOf(result, invocation.config.basedir, command.hasPlugin);
  };
  const fits = [program, ...args, ...tail].join(' ').length <= MAX_LINE && launcherCanRead(tail.join(' '));
  if (tail.length === 0 || fits) return run(tail);

  const folder = invocation.config.tempdir ?? invocation.scratch;
  const file = path.join(folder, `files-${randomBytes(8).toString('hex')}`);
  mkdirSync(folder, { recursive: true });
  return removingAfter(file, () => {
    writeFileSync(file, tail.map((argument) => quote(argument) + os.EOL).join(''), { mode: 0o600, flag: 'wx' });
    return run([`@${file}`]);
  });
}
