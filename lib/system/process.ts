import { BuildError } from './errors.js';
import { decodeOutput, javaEnvironment } from './locale.js';
import { killOnParentExit } from './watchdog.js';

export interface ProgramResult {
  /** The exit status, or the name of the signal that ended the program. */
  status: number | string;
  output: string;
}

interface RunOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  /** What to advise if the program cannot be started. */
  cure?: string;
}

/** For our own Java code: the user's flags for javac are for theirs, and may not suit it. */
export const WITHOUT_USER_FLAGS: RunOptions = { env: { JDK_JAVAC_OPTIONS: undefined, JDK_JAVA_OPTIONS: undefined } };

const JVM_DID_NOT_START =
  /^(Error: Could not create the Java Virtual Machine|Error occurred during initialization of |\S+: error while loading shared libraries)/m;

/** Runs a program to its end, without a shell. Throws only when it cannot be started. */
export async function runProgram(
  program: string,
  args: readonly string[],
  { cwd, env, cure = 'Install it, or correct "executable" or "javaHome".' }: RunOptions = {},
): Promise<ProgramResult> {
  const { execa } = await import('execa');
  const running = execa(program, args, {
    encoding: 'buffer',
    cwd,
    env: { ...javaEnvironment(), ...env },
    stdin: 'ignore',
    reject: false,
  });
  const result = await running.finally(killOnParentExit(running.pid));
  const status = result.exitCode ?? result.signal;
  if (status !== undefined)
    return {
      status,
      output: [result.stdout, result.stderr]
        .map((bytes) => decodeOutput(bytes))
        .filter(Boolean)
        .join('\n'),
    };
  const reason = result.code === 'ENOENT' ? 'it was not found' : (result.originalMessage ?? result.shortMessage);
  throw new BuildError(`Could not run "${program}": ${reason}.\n${cure}`);
}

export const showsJvmFailure = (output: string): boolean => JVM_DID_NOT_START.test(output);

export function jvmFailure(program: string, output: string): BuildError {
  return new BuildError(
    `The JVM of "${program}" could not start:\n${output.trim() || '(it printed nothing)'}\n` +
      'Check "memoryInitialSize", "memoryMaximumSize", any -J in "compilerarg", and JAVA_TOOL_OPTIONS. ' +
      'If they are right, install the JDK again.',
  );
}
