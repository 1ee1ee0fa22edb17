import { rawArgumentsOf } from '../compilers/raw-arguments.js';
import type { Inputs } from '../model/inputs.js';
import type { Task } from '../model/task.js';
import { isJavac } from '../options/config.js';

/** Matches the arguments that can bring other code into javac: a plugin, or any JVM flag but a size of memory. */
const BRINGS_CODE = /^(-Xplugin:|-J(?!-X(mx|ms|ss)))/;

/** Whether a full build may run an annotation processor, by its raw arguments and by what the survey found on its paths. */
export function mayFindProcessor(args: readonly string[], { jars, files }: Pick<Inputs, 'jars' | 'files'>): boolean {
  if (args.findLast((argument) => argument.startsWith('-proc:')) === '-proc:none') return false;
  return (
    args.some((argument) => argument === '-processor' || argument.startsWith('--processor-module-path')) ||
    Object.values(jars).some(({ hasCode }) => hasCode) ||
    Object.keys(files).some((file) => /META-INF.services./i.test(file))
  );
}

/** Whether any code but the JDK's own javac may run in a full build, and so read any file in the output folders. */
export function mayRunOtherCode(task: Task, inputs: Pick<Inputs, 'jars' | 'files'>): boolean {
  const { compiler, executable, incremental } = task.config;
  // Only a build by dependencies has looked at the paths.
  if (!isJavac(compiler) || executable !== undefined || incremental !== 'dependencies') return true;
  const args = rawArgumentsOf(task);
  return args.some((argument) => BRINGS_CODE.test(argument)) || mayFindProcessor(args, inputs);
}
