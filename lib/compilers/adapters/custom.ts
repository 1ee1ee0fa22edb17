import type { CompileJob, CompileOutcome } from '../../model/adapter.js';
import { BuildError, messageOf } from '../../system/errors.js';
import { runProgram } from '../../system/process.js';
import type { Diagnostic, Message } from '../../model/result.js';
import { javacArguments } from '../javac-arguments.js';
import { allOptionsExcept, type Adapter, type Invocation } from '../invocation.js';
import { loadAdapter } from '../load-adapter.js';
import { decideOutcome, messagesOf } from '../outcome.js';
import { CURRENT_FLAGS } from '../toolchain.js';

/** The adapter that runs the user's own `CompilerAdapter`, and checks what it returns. */
export const customAdapter: Adapter = {
  supports: allOptionsExcept('fork', 'daemon'),

  async compile(invocation) {
    const { compiler, basedir } = invocation.config;
    const adapter = await loadAdapter(compiler);
    let answer: boolean | CompileOutcome | undefined;
    try {
      answer = await adapter?.compile(publicJob(invocation));
    } catch (cause) {
      throw new BuildError(`The compiler adapter "${compiler.name}" threw: ${messageOf(cause)}`, { cause });
    }
    const outcome = typeof answer === 'boolean' ? { success: answer } : answer;
    if (typeof outcome?.success !== 'boolean') {
      throw new BuildError(`The compile() of the adapter "${compiler.name}" must return a boolean or { success }.`);
    }
    const messages = [
      ...messagesOf(outcome.output ?? '', outcome.success, basedir),
      ...(outcome.diagnostics ?? []).map(asMessage),
    ];
    return decideOutcome(outcome.success, messages, `The compiler adapter "${compiler.name}" reported a failure.`);
  },
};

/** Builds the job for the user's adapter. Fields are picked by name, so that nothing internal becomes public. */
function publicJob(invocation: Invocation): CompileJob {
  const { config } = invocation;
  return {
    ...pick(invocation, 'files', 'destdir', 'classpath', 'sourcepath', 'bootclasspath', 'extdirs', 'encoding'),
    ...pick(invocation, 'compilerargs', 'modulepath', 'upgrademodulepath', 'modulesourcepath', 'nativeheaderdir'),
    ...pick(config, 'basedir', 'adapterOptions'),
    options: {
      ...pick(config, 'debug', 'debuglevel', 'deprecation', 'depend', 'nowarn', 'optimize', 'verbose'),
      ...pick(config, 'source', 'target', 'release', 'executable', 'memoryInitialSize', 'memoryMaximumSize'),
    },
    javacArguments: () => javacArguments(invocation, CURRENT_FLAGS),
    async run(command, args) {
      const { status, output } = await runProgram(command, args, { cwd: config.basedir });
      return { success: status === 0, output };
    },
  };
}

const pick = <T, Key extends keyof T>(object: T, ...keys: Key[]): Pick<T, Key> =>
  Object.fromEntries(keys.map((key) => [key, object[key]])) as Pick<T, Key>;

/** Gives a diagnostic from the user's adapter a text in javac's format. */
function asMessage(diagnostic: Diagnostic): Message {
  const location = [diagnostic.file, diagnostic.line].filter(Boolean).join(':');
  const text = `${diagnostic.severity}: ${diagnostic.message}`;
  return { text: location ? `${location}: ${text}` : text, diagnostic };
}
