import path from 'node:path';
import { inspect } from 'node:util';
import { parseArgumentFile } from '../../formats/argument-file.js';
import { absoluteArguments, pathsIn } from '../../compilers/raw-arguments.js';
import { jdkOfCompiler, locateProgram } from '../../compilers/which-javac.js';
import { isJavac, type Config } from '../../options/config.js';
import { keyOf } from '../../system/hash.js';
import { isInside, unique } from '../../system/paths.js';
import { exists, isFile } from '../../system/stat.js';
import type { Places } from './snapshot.js';
import { findJdk } from '../../system/jdk.js';
import { foundSources, type State } from '../../model/state.js';
import { lombokFiles } from '../../formats/lombok-config.js';
import type { Source } from '../../model/source.js';
import { workerSources } from '../../worker/java-sources.js';
import type { Context } from '../../model/task.js';
import { classpathOf, sourcepathOf } from '../../compile/invoke.js';

/** Everywhere that the compiler may read from, and the settings that it runs under. */
export async function placesOf(
  context: Context,
  sources: readonly Source[],
  outputs: Iterable<string>,
  state: State | undefined,
): Promise<Places> {
  const deep = Boolean(state?.opaque);
  const found = state ? foundSources(state.records) : [];
  const { config, settings, search, store } = context;
  const args = [
    ...absoluteArguments(parseArgumentFile(process.env.JDK_JAVAC_OPTIONS ?? ''), config.basedir),
    ...settings.compilerargs,
  ];
  const own = new Set([...sources.map((source) => source.path), ...outputs, config.cachedir, store.destdir]);
  const classpath = [...classpathOf(context), ...pathsIn(args, 'classes')];
  // Below a multi-module destdir, a path does not spell a class name.
  const moduleOutput = config.modulesourcepath.length > 0 ? classpath.filter((entry) => entry === store.destdir) : [];
  const modules = search.roots.filter(({ module }) => module !== undefined);
  return {
    classpath: classpath.filter((entry) => !moduleOutput.includes(entry)),
    sourcepath: [
      ...sourcepathOf(context, sources),
      ...modules.map(({ folder }) => folder),
      ...pathsIn(args, 'sources'),
    ],
    others: [
      ...[
        moduleOutput,
        settings.bootclasspath,
        settings.extdirs,
        settings.modulepath,
        settings.upgrademodulepath,
      ].flat(),
      ...pathsIn(args, 'other').map(fixedStart),
      ...compilerFiles(config),
      ...found,
      ...(deep ? sideFiles(args, sources, config) : []),
    ],
    settings: {
      'the JDK': await jdkId(config),
      'the compiler': keyOf([workerSources().key, describeCompiler(config)]),
      'the classpath or an argument': keyOf([settings, args, modules]),
    },
    destdir: store.destdir,
    // A package named like the project's folder puts the root above it, where anything may lie.
    startIn: (entry) =>
      config.sourcepath === undefined && search.roots.length === 0 && isInside(config.basedir, entry)
        ? config.basedir
        : entry,
    isOwn: (file) => own.has(file),
    deep,
  };
}

async function jdkId(config: Config): Promise<string> {
  if (isJavac(config.compiler)) return (await jdkOfCompiler(config))?.id ?? '';
  // Another compiler may need no JDK.
  return findJdk(config).then(
    ({ id }) => id,
    () => '',
  );
}

function describeCompiler({ compiler, adapterOptions, properties }: Config): unknown {
  const magic = Object.entries(properties).filter(([name]) => name.startsWith('build.compiler.'));
  if (compiler.kind !== 'custom') return [compiler.version, inspect(magic)];
  const code = 'compile' in compiler.adapter ? String(compiler.adapter.compile) : '';
  return [code, inspect([compiler.adapter, adapterOptions], { depth: 8, maxArrayLength: null, maxStringLength: null })];
}

function compilerFiles({ compiler, executable }: Config): string[] {
  if (compiler.kind === 'custom') return 'compile' in compiler.adapter ? [] : [compiler.adapter.module];
  return isJavac(compiler) && executable === undefined ? [] : [locateProgram(executable ?? compiler.kind) ?? []].flat();
}

/** Files that processors read without javac's help: Lombok's settings, and any that an -A option names. */
function sideFiles(args: readonly string[], sources: readonly Source[], { basedir }: Config): string[] {
  const named = args
    .flatMap((argument) => /^-A[^=]+=(.+)$/.exec(argument)?.[1] ?? [])
    .map((value) => path.resolve(basedir, value));
  return [...named.filter(isFile), ...lombokFiles(unique(sources.map((source) => path.dirname(source.path))))];
}

/** A module source path in a raw argument is a pattern; all below its fixed part is watched. */
function fixedStart(entry: string): string {
  const pattern = entry.search(/[*{]/);
  return pattern < 0 || exists(entry) ? entry : path.dirname(`${entry.slice(0, pattern)}x`);
}
