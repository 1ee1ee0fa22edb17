import path from 'node:path';
import { flag, valueFlag } from '../compilers/flags.js';
import { mapPaths, valueOf } from '../compilers/raw-arguments.js';
import type { UnitOptions, UnitPaths } from '../model/project.js';
import type { Options } from '../options/table.js';
import { parseVersion } from '../system/jdk.js';
import { isFile } from '../system/stat.js';
import type { CompilationReport, GradleReport } from './report.js';
import type { SourceSelection } from './sources.js';

/** Matches a JVM argument that gives access to javac's internals, which plugins such as Error Prone need. */
const OPENS_JAVAC = /^--add-(exports|opens)=jdk\.compiler/;
/** Matches those of them that Gradle gives to every JVM that it compiles in. */
const OPENED_BY_GRADLE = /^--add-exports=jdk\.compiler\/com\.sun\.tools\.javac\.(api|util)=ALL-UNNAMED$/;
/** Matches the JVM arguments that Gradle adds to a forked compiler's by itself, or makes of other options. */
const IMPLIED = /^-(Xm[sx]|Dfile\.encoding|Duser\.(country|language|variant))/;

/** What javac is given for a source set, as it is stored. */
export interface CompilerPlan {
  readonly options: UnitOptions;
  readonly args: readonly string[];
  readonly classpath: readonly string[];
  /** The jars on the classpath that go on the module path if the sources are a module. Undefined if none ever does. */
  readonly modules: readonly string[] | undefined;
  readonly moduleVersion: string | undefined;
}

/** Returns our options for a JavaCompile task, apart from its output folder and its dependencies. */
export function optionsOf(task: CompilationReport, sources: SourceSelection, { jvm }: GradleReport): Options {
  const { includes, excludes, roots } = sources;
  const ifForked = (value: string | undefined): string | undefined => (task.isForked ? value : undefined);
  // Gradle's source path is empty. That matters only if a root has sources that are left out, and a module needs its roots.
  const hidesRoots = includes.length + excludes.length > 0 && !declaresModule(roots);
  const usualSourcepath = hidesRoots ? '' : undefined;
  const encodingOfFork = task.jvmArgs.map((argument) => /^-Dfile\.encoding=(.+)/.exec(argument)?.[1]).findLast(Boolean);
  return {
    ...levelOf(task),
    includes,
    excludes,
    sourcepath: task.sourcepath?.length ? task.sourcepath : usualSourcepath,
    bootclasspath: task.bootclasspath,
    extdirs: task.extdirs,
    generatedsourcesdir: task.generatedSources,
    nativeheaderdir: task.headers,
    encoding: task.encoding ?? ifForked(encodingOfFork) ?? jvm.encoding,
    debug: task.debug,
    debuglevel: task.debug ? task.debugLevel?.replaceAll(' ', '') || undefined : undefined,
    nowarn: !task.warnings,
    deprecation: task.deprecation,
    failonerror: task.failOnError,
    createMissingPackageInfoClass: false,
    javaHome: task.compiler.home,
    memoryInitialSize: ifForked(task.memoryInitialSize),
    memoryMaximumSize: ifForked(task.memoryMaximumSize),
  };
}

/** A level that merely repeats the JDK's version is left out, so that the user can choose another JDK. */
function levelOf({ release, source, target, args, compiler }: CompilationReport): Options {
  if (valueOf(args, '--release') !== undefined) return {};
  if (release !== undefined) return { release };
  const isDefault = [source, target].every((level) => parseVersion(level) === compiler.version);
  return isDefault && !args.includes('--enable-preview') ? {} : { source, target };
}

/** Returns the further arguments with which our javac acts as Gradle's. `folder` is that of the task's project. */
export function argumentsOf(task: CompilationReport, folder: string, { jvm }: GradleReport): string[] {
  const forked = joinValues(task.jvmArgs).filter((argument) => !IMPLIED.test(argument));
  // Error Prone's plugin decides to fork only as the task runs, so its arguments count either way.
  const forJvm = task.isForked ? forked : [...joinValues(jvm.args), ...forked].filter((each) => OPENS_JAVAC.test(each));
  const opensMore = forJvm.some((argument) => !OPENED_BY_GRADLE.test(argument));
  const findsProcessors = task.processorpath.length > 0 || task.args.some((each) => each.startsWith('--processor-'));
  return [
    ...flag(!findsProcessors, '-proc:none'),
    ...mapPaths(task.args, (entry) => [path.resolve(folder, entry)]),
    // Any JVM argument costs a JVM of its own, so those that Gradle always has are passed only beside others.
    ...(opensMore ? [...new Set(forJvm)].map((argument) => `-J${argument}`) : []),
  ];
}

/** Returns JVM arguments with `--add-opens x` and the like written as one. */
function joinValues(args: readonly string[]): string[] {
  const takesValue = (argument: string | undefined): boolean => /^--add-[a-z]+$/.test(argument ?? '');
  return args.flatMap((argument, index) => {
    if (takesValue(args[index - 1])) return [];
    return takesValue(argument) ? `${argument}=${args[index + 1]}` : argument;
  });
}

/** Divides the dependencies between the two paths as Gradle does: for a module, whatever is a module goes on the module path. */
export function dividePaths(
  { classpath, modules, moduleVersion, args }: CompilerPlan,
  roots: readonly string[],
): UnitPaths {
  if (!declaresModule(roots)) return { classpath, modulepath: [], args };
  const isModule = (entry: string): boolean =>
    modules !== undefined && (modules.includes(entry) || isFile(path.join(entry, 'module-info.class')));
  const modulepath = classpath.filter(isModule);
  return {
    classpath: classpath.filter((entry) => !isModule(entry)),
    modulepath,
    // Gradle passes the version only along with a module path.
    args: [...args, ...flag(modulepath.length > 0, ...valueFlag('--module-version', moduleVersion))],
  };
}

export const declaresModule = (roots: readonly string[]): boolean =>
  roots.some((root) => isFile(path.join(root, 'module-info.java')));
