import path from 'node:path';
import type { Job, Outcome } from '../compilers/invocation.js';
import { isInside, unique } from '../system/paths.js';
import { count } from '../model/log.js';
import { SOLE_MODULE, type Copies } from './copies.js';
import type { Source } from '../model/source.js';
import type { Context } from '../model/task.js';
import { runCompiler } from '../compilers/run.js';

/** The job for a build's sources, less the files of any one batch. */
export function createJob(
  context: Context,
  sources: readonly Source[],
  copies: Copies,
  scratch: string,
): Omit<Job, 'files'> {
  const { config, log, settings, store } = context;
  const sourcepath = sourcepathOf(context, sources);
  // In a module, javac refuses a source that is on none of its source paths.
  const copyRoots = copies.folder !== undefined && isModule(sources) ? [copies.folder] : [];
  const needsUtf8 =
    config.compiler.kind === 'modern' ||
    config.incremental === 'dependencies' ||
    sources.some(({ info }) => !info.ascii);
  return {
    ...settings,
    config,
    log,
    scratch,
    destdir: store.destdir,
    classpath: classpathOf(context),
    sourcepath:
      sourcepath.length > 0 ? [...copyRoots.map((folder) => path.join(folder, SOLE_MODULE)), ...sourcepath] : [],
    modulesourcepath: settings.modulesourcepath.length > 0 ? [...copyRoots, ...settings.modulesourcepath] : [],
    encoding: settings.encoding ?? (needsUtf8 ? 'UTF-8' : undefined),
  };
}

export function classpathOf({ config, settings, store }: Context): string[] {
  return unique([
    ...(config.includeDestClasses && store.destdir !== undefined ? [store.destdir] : []),
    ...settings.classpath,
  ]);
}

export function sourcepathOf({ config, settings, search }: Context, sources: readonly Source[]): readonly string[] {
  if (config.sourcepath !== undefined || config.modulesourcepath.length > 0) return settings.sourcepath;
  const roots = unique([
    ...search.roots.map(({ folder }) => folder),
    ...unique(sources.map(({ root }) => root)).flatMap((root) => root ?? []),
  ]);
  const strays = isModule(sources)
    ? sources.filter((source) => !roots.some((root) => isInside(source.path, root)))
    : [];
  return unique([...roots, ...strays.map((source) => path.dirname(source.path))]);
}

export async function compileBatch(job: Job, copies: Copies): Promise<Outcome> {
  const stop = job.log.progress(`Compiling ${count(job.files.length, 'source')}`);
  try {
    const outcome = await runCompiler(job);
    return { ...outcome, messages: outcome.messages.map(copies.withOriginalPaths) };
  } finally {
    stop();
  }
}

const isModule = (sources: readonly Source[]): boolean =>
  sources.some((source) => source.path.endsWith(`${path.sep}module-info.java`) || source.module !== undefined);
