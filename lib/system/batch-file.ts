import { BuildError } from './errors.js';
import { systemProgram } from './find-program.js';

// A batch file, such as mvn.cmd, is run by cmd.exe, which reads signs in its arguments as commands. This file keeps them text.

/** The variable that carries a batch file's command line. */
const COMMAND_VARIABLE = 'GULP_ANT_JAVAC_COMMAND';
/** cmd.exe takes no longer line. The batch file needs some of that for its own words. */
const MAX_BATCH_LENGTH = 8000;

/** What to spawn in order to run a program. */
export interface SpawnCommand {
  readonly file: string;
  readonly args: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** The arguments are quoted already. */
  readonly windowsVerbatimArguments?: boolean;
}

/** Returns how to run a program that has been found, so that each argument reaches it as it is. */
export function spawnCommand(program: string, args: readonly string[], platform = process.platform): SpawnCommand {
  if (platform !== 'win32' || !/\.(cmd|bat)$/i.test(program)) return { file: program, args };
  const refused = args.find((argument) => /[\r\n]/.test(argument));
  if (refused !== undefined)
    throw new BuildError(
      `The batch file ${program} cannot be given ${JSON.stringify(refused)}, which has a line break.`,
    );
  const line = [program, ...args].map(quoteForBatch).join(' ');
  if (line.length > MAX_BATCH_LENGTH)
    throw new BuildError(`The arguments for the batch file ${program} have more than ${MAX_BATCH_LENGTH} characters.`);
  // cmd.exe replaces a variable only once, so a % in its value stays. "/v:off" does the same for a !.
  return {
    file: systemProgram('cmd.exe'),
    args: ['/d', '/v:off', '/s', '/c', `"%${COMMAND_VARIABLE}%"`],
    env: { [COMMAND_VARIABLE]: line },
    windowsVerbatimArguments: true,
  };
}

/**
 * Quotes an argument for a batch file that passes it on to a program. A quote is doubled, and not escaped by a backslash,
 * which cmd.exe does not know: so all other signs stay between quotes, however often the line is read.
 */
function quoteForBatch(argument: string): string {
  if (/^[\w.:/\\@+-]+$/.test(argument)) return argument;
  return `"${argument.replace(/(\\*)("|$)/g, '$1$1$2$2')}"`;
}
