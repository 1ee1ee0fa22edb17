import path from 'node:path';
import { isJavac, property, type Config } from '../options/config.js';
import { BuildError } from '../system/errors.js';
import { expandGlobs, jarsIn } from '../system/globs.js';
import { unique, checkPathEntry } from '../system/paths.js';
import { exists, type statOf } from '../system/stat.js';
import { unquote } from '../system/jdk.js';
import type { Logger } from '../model/log.js';
import type { CompilerPaths, Setup } from '../model/task.js';
import { builtInCompiler, isNameOf } from '../options/compiler-names.js';
import { pathed, valued } from './flags.js';
import { absoluteArguments, pathsIn } from './raw-arguments.js';

const RUNTIME_JARS = ['lib/rt.jar', 'jre/lib/rt.jar', 'jre/lib/jce.jar', 'jre/lib/jsse.jar'];

/** Expands the configured paths, and picks the arguments that apply. `sourcepath` is left empty unless it was given. */
export async function resolvePaths(
  setup: Setup,
  destdir: string | undefined,
  stat: typeof statOf,
): Promise<CompilerPaths> {
  const { config, log } = setup;
  const args = [...(await processorArguments(setup)), ...(await activeArguments(setup))];
  // The resident JVM does not run in basedir, and dependency tracking must see every path.
  const isVerbatim = config.compiler.kind !== 'modern' && config.incremental !== 'dependencies';
  const compilerargs = isVerbatim ? args : absoluteArguments(args, config);
  const written =
    config.incremental === 'dependencies'
      ? [destdir, config.nativeheaderdir, ...pathsIn(compilerargs, '-s'), ...pathsIn(compilerargs, '-h')]
      : [];
  const present = async (entries: readonly string[]): Promise<string[]> =>
    (await expandGlobs(entries, 'classes'))
      .filter((entry) => {
        // Output folders stay even while missing, or the second build would see a changed path and compile everything.
        const isPresent = stat(entry) !== undefined || written.includes(entry);
        if (!isPresent) log.debug(`Dropped ${entry} from a path, as it does not exist.`);
        return isPresent;
      })
      .map((entry) => (entry === destdir ? entry : checkPathEntry(entry)));
  return {
    destdir,
    classpath: unique([
      ...(config.includeDestClasses && destdir !== undefined ? [destdir] : []),
      ...withAntRuntime(await present(config.classpath), config, log),
      ...(await javaRuntime(setup)),
    ]),
    sourcepath: await expandGlobs(config.sourcepath ?? [], 'folders'),
    bootclasspath: await present(config.bootclasspath),
    extdirs: await expandGlobs(config.extdirs, 'folders'),
    modulepath: await present(config.modulepath),
    upgrademodulepath: await present(config.upgrademodulepath),
    modulesourcepath: config.modulesourcepath,
    nativeheaderdir: config.nativeheaderdir,
    encoding: config.encoding,
    compilerargs,
  };
}

/** These options become raw arguments, so that the rest of a build knows only one way to give them. */
async function processorArguments({ config, log }: Setup): Promise<string[]> {
  if (!isJavac(config.compiler) && !['ecj', 'custom'].includes(config.compiler.kind)) return [];
  const found = await expandGlobs(config.processorpath, 'classes');
  // A missing entry stays, as with an empty path javac would look for processors on the classpath.
  const entries = found.length > 0 ? found : config.processorpath;
  for (const entry of entries)
    if (!exists(entry)) log.warn(`The option "processorpath" names ${entry}, which does not exist.`);
  return [...pathed('-processorpath', entries.map(checkPathEntry)), ...valued('-s', config.generatedsourcesdir)];
}

export async function activeArguments({ config, toolchain }: Setup): Promise<string[]> {
  const { compiler, compilerarg } = config;
  // Learning the version may start a JVM.
  const needsVersion =
    isJavac(compiler) && compilerarg.some((arg) => builtInCompiler(arg.compiler ?? '')?.version !== undefined);
  const version = needsVersion ? await toolchain.flagVersion() : undefined;
  return compilerarg.flatMap((arg) =>
    arg.compiler === undefined || isNameOf(compiler, version, arg.compiler) ? arg.values : [],
  );
}

function withAntRuntime(classpath: string[], config: Config, log: Logger): string[] {
  const mode = property(config, 'build.sysclasspath') ?? (config.includeAntRuntime ? 'last' : 'ignore');
  if (mode === 'ignore') return classpath;
  const home = unquote(process.env.ANT_HOME ?? '');
  const jars = home === '' ? [] : jarsIn(path.resolve(home, 'lib'));
  if (jars.length === 0)
    log.warn(`Ant's jars were asked for, but ANT_HOME ${home ? `(${home}) has none in lib` : 'is not set'}.`);
  if (mode === 'only') return jars;
  if (mode === 'first') return [...jars, ...classpath];
  if (mode !== 'last')
    log.warn(`The property "build.sysclasspath" must be only, first, last or ignore. "${mode}" is taken as last.`);
  return [...classpath, ...jars];
}

async function javaRuntime({ config, toolchain }: Setup): Promise<string[]> {
  // jikes has no runtime of its own.
  if (!config.includeJavaRuntime && (config.compiler.kind !== 'jikes' || config.bootclasspath.length > 0)) return [];
  try {
    const { home } = await toolchain.jdk();
    return RUNTIME_JARS.map((jar) => path.join(home, jar)).filter(exists);
  } catch (error) {
    if (config.includeJavaRuntime || config.javaHome !== undefined || !(error instanceof BuildError)) throw error;
    return [];
  }
}
