import path from 'node:path';
import type { Invocation, RunOutcome } from '../compilers/invocation.js';
import { pathsIn } from '../compilers/raw-arguments.js';
import { runCompiler } from '../compilers/run.js';
import { counted } from '../model/log.js';
import type { Message } from '../model/result.js';
import { isModular } from '../model/source.js';
import type { TaskSources } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { joinPath } from '../system/paths.js';
import { SOLE_MODULE, writeCopies, type Copies } from './copies.js';

/** What all the compiler runs of one build have in common. It lasts as long as its scratch folder. */
export interface Workspace extends TaskSources {
  readonly task: Task;
  readonly copies: Copies;
  readonly invocation: Omit<Invocation, 'files'>;
}

/**
 * Prepares a build's compiler runs. It writes the copies that the sources in `copied` need, and puts them on the paths.
 */
export function createWorkspace(
  task: Task,
  { sources, sourcepath }: TaskSources,
  scratch: string,
  copied = sources,
): Workspace {
  const { config, log, toolchain, warm, paths } = task;
  const copies = writeCopies(copied, path.join(scratch, 'copies'));
  // In a module, javac refuses a source that is on none of its source paths.
  const copyRoots = copies.folder !== undefined && isModular(sources) ? [copies.folder] : [];
  // javac also refuses such a source in a module that the sources are patched into, as tests are.
  const compilerargs = paths.compilerargs.map((argument, index, all) =>
    copies.folder !== undefined && all[index - 1] === '--patch-module' && patchesAnyRoot(argument, sourcepath)
      ? joinPath([argument, path.join(copies.folder, SOLE_MODULE)])
      : argument,
  );
  const needsUtf8 =
    config.compiler.kind === 'modern' ||
    config.incremental === 'dependencies' ||
    sources.some(({ info }) => !info.ascii);
  const invocation = {
    ...paths,
    config,
    log,
    toolchain,
    warm,
    scratch,
    compilerargs,
    sourcepath:
      sourcepath.length > 0 ? [...copyRoots.map((folder) => path.join(folder, SOLE_MODULE)), ...sourcepath] : [],
    modulesourcepath: paths.modulesourcepath.length > 0 ? [...copyRoots, ...paths.modulesourcepath] : [],
    encoding: paths.encoding ?? (needsUtf8 ? 'UTF-8' : undefined),
  };
  return { task, sources, sourcepath, copies, invocation };
}

/** Whether the value of a `--patch-module` argument names one of the roots. */
const patchesAnyRoot = (patch: string, roots: readonly string[]): boolean =>
  pathsIn(['--patch-module', patch], 'other').some((entry) => roots.includes(entry));

/** Runs the compiler. Its messages name the user's files, not the copies. */
export async function invoke(invocation: Invocation, copies: Copies): Promise<RunOutcome> {
  const stop = invocation.log.progress(`Compiling ${counted(invocation.files.length, 'source')}`);
  try {
    const outcome = await runCompiler(invocation);
    const advice = outcome.success ? [] : adviceOnSeparator(invocation);
    return { ...outcome, messages: [...outcome.messages.map(copies.withOriginalPaths), ...advice] };
  } finally {
    stop();
  }
}

/**
 * Returns advice if a folder on a path has the path separator in its name. Many builds never need their own folders on
 * a path, so this is mentioned only after a failure.
 */
function adviceOnSeparator({ classpath, sourcepath, modulesourcepath, extdirs }: Invocation): Message[] {
  const entries = [...sourcepath, ...modulesourcepath, ...extdirs, ...classpath];
  const entry = entries.find((candidate) => candidate.includes(path.delimiter));
  if (entry === undefined) return [];
  const text = `The compiler cannot search ${entry}, as "${path.delimiter}" is the separator of its paths. If it misses a class, rename the folder that has it.`;
  return [{ text }];
}
