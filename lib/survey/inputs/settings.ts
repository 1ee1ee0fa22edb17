import { inspect } from 'node:util';
import { locateProgram } from '../../compilers/toolchain.js';
import type { Inputs } from '../../model/inputs.js';
import type { Task } from '../../model/task.js';
import { isJavac, type Config } from '../../options/config.js';
import { portableKey } from '../../state/portable.js';
import { optionsKey } from '../../state/task-id.js';
import { keyOf } from '../../system/hash.js';
import { WorkerSources } from '../../worker/java-sources.js';

/** Hashes the inputs that are not files. `args` are all raw arguments, with those from the environment. */
export async function hashSettings(task: Task, args: readonly string[]): Promise<Inputs['settings']> {
  const modules = task.roots.filter(({ module }) => module !== undefined);
  // A processor may write a path that it is given into its output.
  const forProcessors = args.filter((argument) => /^-(A|Xplugin:)/.test(argument));
  return {
    'the JDK': keyOf([await jdkId(task)]),
    'the compiler': keyOf([task.warm.get(WorkerSources).key, describeCompiler(task.config)]),
    'the options': optionsKey({ ...task.config, classpath: [] }),
    // The classpath is left out here and above, as Inputs.classpath is compared entry by entry.
    'a path or an argument': keyOf([
      portableKey([{ ...task.paths, classpath: [] }, args, modules], task.config.projectFolders),
      forProcessors,
    ]),
  };
}

/**
 * Returns the program or adapter module of a compiler that is not the JDK's, since a change to it can change classes.
 */
export function compilerFiles({ compiler, executable }: Config): string[] {
  if (compiler.kind === 'custom') return 'compile' in compiler.adapter ? [] : [compiler.adapter.module];
  return isJavac(compiler) && executable === undefined ? [] : [locateProgram(executable ?? compiler.kind) ?? []].flat();
}

async function jdkId({ config, toolchain }: Task): Promise<string | undefined> {
  // Another compiler may need no JDK.
  const jdk = await (isJavac(config.compiler) ? toolchain.compilerJdk() : toolchain.jdk().catch(() => undefined));
  return jdk?.id;
}

/**
 * Returns what identifies the compiler beyond its files, for a key: its version and properties, or an adapter's code.
 */
function describeCompiler({ compiler, adapterOptions, properties }: Config): unknown {
  const compilerProperties = Object.entries(properties).filter(([name]) => name.startsWith('build.compiler.'));
  if (compiler.kind !== 'custom') return [compiler.version, inspect(compilerProperties)];
  const code = 'compile' in compiler.adapter ? String(compiler.adapter.compile) : '';
  return [code, inspect([compiler.adapter, adapterOptions], { depth: 8, maxArrayLength: null, maxStringLength: null })];
}
