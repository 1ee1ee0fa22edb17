import path from 'node:path';
import { isJavac, property, type Config } from '../options/config.js';
import { BuildError } from '../system/errors.js';
import { expandGlobs, jarsIn } from '../system/globs.js';
import { unique, checkPathEntry } from '../system/paths.js';
import { exists, type statOf } from '../system/stat.js';
import { unquote } from '../system/find-program.js';
import type { Logger } from '../model/log.js';
import type { CompilerPaths, Setup } from '../model/task.js';
import { builtInCompiler, isNameOf } from '../options/compiler-names.js';
import { pathFlag, valueFlag } from './flags.js';
import { absoluteArguments, pathsIn } from './raw-arguments.js';

/** Where a JDK up to version 8 may keep its runtime classes, relative to its folder. */
const RUNTIME_JARS = ['lib/rt.jar', 'jre/lib/rt.jar', 'jre/lib/jce.jar', 'jre/lib/jsse.jar'];

/**
 * Expands the globs in the configured paths, and picks the raw arguments that apply to the compiler. `sourcepath` is
 * left empty unless it was specified.
 */
export async function resolvePaths(
  setup: Setup,
  destdir: string | undefined,
  stat: typeof statOf,
): Promise<CompilerPaths> {
  const { config, log } = setup;
  const args = [...(await processorArguments(setup)), ...(await activeArguments(setup))];
  // Paths in raw arguments are made absolute for the resident JVM, which does not run in `basedir`, and for dependency
  // tracking, which must see every path.
  const byDependencies = config.incremental === 'dependencies';
  const compilerargs = config.compiler.kind === 'modern' || byDependencies ? absoluteArguments(args, config) : args;
  const outputFolders = byDependencies
    ? [destdir, config.nativeheaderdir, ...pathsIn(compilerargs, '-s'), ...pathsIn(compilerargs, '-h')]
    : [];
  const existingEntries = async (entries: readonly string[]): Promise<string[]> =>
    (await expandGlobs(entries, 'classes'))
      .filter((entry) => {
        // Output folders stay even while missing, or the second build would see a changed path and compile everything.
        const isPresent = stat(entry) !== undefined || outputFolders.includes(entry);
        if (!isPresent) log.debug(`Dropped ${entry} from a path, as it does not exist.`);
        return isPresent;
      })
      .map((entry) => (entry === destdir ? entry : checkPathEntry(entry)));
  return {
    destdir,
    classpath: unique([
      ...(config.includeDestClasses && destdir !== undefined ? [destdir] : []),
      ...withAntRuntime(await existingEntries(config.classpath), config, log),
      ...(await javaRuntime(setup)),
    ]),
    sourcepath: await expandGlobs(config.sourcepath ?? [], 'folders'),
    bootclasspath: await existingEntries(config.bootclasspath),
    extdirs: await expandGlobs(config.extdirs, 'folders'),
    modulepath: await existingEntries(config.modulepath),
    upgrademodulepath: await existingEntries(config.upgrademodulepath),
    modulesourcepath: config.modulesourcepath,
    nativeheaderdir: config.nativeheaderdir,
    encoding: config.encoding,
    compilerargs,
  };
}

/**
 * Turns the options `processorpath` and `generatedsourcesdir` into raw arguments, so that the rest of a build has to
 * look for these settings in only one form.
 */
async function processorArguments({ config, log }: Setup): Promise<string[]> {
  if (!isJavac(config.compiler) && !['ecj', 'custom'].includes(config.compiler.kind)) return [];
  const expanded = await expandGlobs(config.processorpath, 'classes');
  // If nothing matches, the entries stay as written: with an empty path, javac would seek processors on the classpath.
  const entries = expanded.length > 0 ? expanded : config.processorpath;
  for (const entry of entries)
    if (!exists(entry)) log.warn(`The option "processorpath" names ${entry}, which does not exist.`);
  return [...pathFlag('-processorpath', entries.map(checkPathEntry)), ...valueFlag('-s', config.generatedsourcesdir)];
}

/** Returns the arguments of `compilerarg`, except those that are restricted to another compiler. */
export async function activeArguments({ config, toolchain }: Setup): Promise<string[]> {
  const { compiler, compilerarg } = config;
  // Finding out javac's version may start a JVM, so it is done only if an argument is restricted to a version.
  const needsVersion =
    isJavac(compiler) && compilerarg.some((arg) => builtInCompiler(arg.compiler ?? '')?.version !== undefined);
  const version = needsVersion ? await toolchain.flagVersion() : undefined;
  return compilerarg.flatMap((arg) =>
    arg.compiler === undefined || isNameOf(compiler, version, arg.compiler) ? arg.values : [],
  );
}

/** Combines the classpath with Ant's own jars, as `build.sysclasspath` or else `includeAntRuntime` asks. */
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

/** Returns the JDK's runtime jars if they belong on the classpath, and otherwise an empty list. */
async function javaRuntime({ config, toolchain }: Setup): Promise<string[]> {
  // Jikes has no runtime classes of its own.
  const jikesNeedsRuntime = config.compiler.kind === 'jikes' && config.bootclasspath.length === 0;
  if (!config.includeJavaRuntime && !jikesNeedsRuntime) return [];
  try {
    const { home } = await toolchain.jdk();
    return RUNTIME_JARS.map((jar) => path.join(home, jar)).filter(exists);
  } catch (error) {
    // A missing JDK is an error only if the user asked for its runtime or named its folder.
    if (config.includeJavaRuntime || config.javaHome !== undefined || !(error instanceof BuildError)) throw error;
    return [];
  }
}
