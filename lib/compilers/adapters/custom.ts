import type { CompileJob, CompileOutcome } from '../../model/adapter.js';
import { BuildError, messageOf } from '../../system/errors.js';
import { runProgram } from '../../system/process.js';
import type { Diagnostic, Message } from '../../model/result.js';
import { javacArguments } from '../javac-arguments.js';
import { allBut, type Adapter, type Invocation } from '../invocation.js';
import { loadAdapter } from '../load-adapter.js';
import { judge, messagesOf } from '../outcome.js';
import { CURRENT_FLAGS } from '../toolchain.js';

/** Runs the user's CompilerAdapter. */
export const customAdapter: Adapter = {
  reads: allBut('fork', 'daemon'),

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
    return judge(outcome.success, messages, `The compiler adapter "${compiler.name}" reported a failure.`);
  },
};

// Fields are picked by name, so that nothing internal becomes part of the public interface.
function publicJob(invocation: Invocation): CompileJob {
  const { config } = invocation;
  return {
    ...pick(
      invocation,
      'files',
      'destdir',
      'classpath',
      'sourcepath',
      'bootclasspath',
      'extdirs',
      'encoding',
      'compilerargs',
    ),
    ...pick(invocation, 'modulepath', 'upgrademodulepath', 'modulesourcepath', 'nativeheaderdir'),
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

function asMessage(diagnostic: Diagnostic): Message {
  const place = [diagnostic.file, diagnostic.line].filter(Boolean).join(':');
  return { text: `${place && `${place}: `}${diagnostic.severity}: ${diagnostic.message}`, diagnostic };
}
