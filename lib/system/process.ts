import { spawnCommand } from './batch-file.js';
import { BuildError } from './errors.js';
import { resolveProgram } from './find-program.js';
import { decodeOutput, javaEnvironment } from './locale.js';
import { killOnParentExit } from './watchdog.js';

/** How a program ended, and what it printed. */
export interface ProgramResult {
  /** The exit status, or the name of the signal that ended the program. */
  status: number | string;
  /** The program's standard output, followed by its standard error. */
  output: string;
}

interface RunOptions {
  cwd?: string;
  /** The variables to change in the program's environment. An undefined value removes a variable. */
  env?: NodeJS.ProcessEnv;
  /** The advice that the user gets if the program cannot be started. */
  advice?: string;
}

/** The options for compiling or running our own Java code. The user's flags are meant for theirs, and may break it. */
export const WITHOUT_USER_FLAGS: RunOptions = { env: { JDK_JAVAC_OPTIONS: undefined, JDK_JAVA_OPTIONS: undefined } };

const NOT_FOUND = 'it was not found';

/** Matches what the Java launcher, the JVM or the system's dynamic linker prints when a JVM cannot start. */
const JVM_DID_NOT_START =
  /^(Error: Could not create the Java Virtual Machine|Error occurred during initialization of |\S+: error while loading shared libraries)/m;

/** Runs a program without a shell, and waits for it to end. It throws only when the program cannot be started. */
export async function runProgram(
  program: string,
  args: readonly string[],
  { cwd, env, advice = 'Install it, or correct "executable" or "javaHome".' }: RunOptions = {},
): Promise<ProgramResult> {
  const failure = (reason: string): BuildError => new BuildError(`Could not run "${program}": ${reason}.\n${advice}`);
  const file = resolveProgram(program, cwd);
  if (file === undefined) throw failure(NOT_FOUND);
  const command = spawnCommand(file, args);
  const { execa } = await import('execa');
  const running = execa(command.file, command.args, {
    encoding: 'buffer',
    cwd,
    env: { ...javaEnvironment(), ...env, ...command.env },
    windowsVerbatimArguments: command.windowsVerbatimArguments,
    stdin: 'ignore',
    reject: false,
  });
  const result = await running.finally(killOnParentExit(running.pid));
  const status = result.exitCode ?? result.signal;
  if (status !== undefined) {
    const outputs = [decodeOutput(result.stdout), decodeOutput(result.stderr)];
    return { status, output: outputs.filter(Boolean).join('\n') };
  }
  throw failure(result.code === 'ENOENT' ? NOT_FOUND : String(result.originalMessage ?? result.shortMessage));
}

/** Returns whether a program's output says that its JVM could not start. */
export const showsJvmFailure = (output: string): boolean => JVM_DID_NOT_START.test(output);

/** Returns the error for a JVM that could not start. It lists the settings that are the likely cause. */
export function jvmFailure(program: string, output: string): BuildError {
  return new BuildError(
    `The JVM of "${program}" could not start:\n${output.trim() || '(it printed nothing)'}\n` +
      'Check "memoryInitialSize", "memoryMaximumSize", any -J in "compilerarg", and JAVA_TOOL_OPTIONS. ' +
      'If they are right, install the JDK again.',
  );
}
