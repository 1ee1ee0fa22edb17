import path from 'node:path';
import { mapPaths } from '../compilers/raw-arguments.js';
import { flag, joinedFlag } from '../compilers/flags.js';
import type { Scope } from '../model/project.js';
import { isOn, listOf, parameterOf, textOf, type ProjectReport, type MojoExecution } from './report.js';

/** The compiler plugin's goal for each scope, and the parameter that skips it. */
const COMPILER_GOALS = { compile: { goal: 'compile', skip: 'skipMain' }, test: { goal: 'testCompile', skip: 'skip' } };

/** Matches a JVM argument that gives access to javac's internals. */
const OPENS_JAVAC = /^--add-(exports|opens)=jdk\.compiler/;

/** One execution of Maven's compiler plugin. Most source sets have just one. */
export interface CompilerExecution {
  readonly id: string;
  readonly roots: readonly string[];
  readonly destdir: string;
  readonly generatedsourcesdir: string | undefined;
  readonly processorpath: readonly string[];
  readonly includes: readonly string[];
  readonly excludes: readonly string[];
  readonly release: string | undefined;
  readonly source: string | undefined;
  readonly target: string | undefined;
  /** The parameters that map directly to options of ours, by the names of those options. */
  readonly plain: Readonly<Record<string, string | boolean | undefined>>;
  /** The further arguments for javac. */
  readonly args: readonly string[];
  /** The value for `--module-version`, which is passed only if the sources are a module. */
  readonly moduleVersion: string | undefined;
  /** False when the plugin is too old for modules, or is told to keep tests on the classpath. */
  readonly usesModulePath: boolean;
  /** True when the classes go into META-INF/versions. */
  readonly isMultiRelease: boolean;
  readonly compilerId: string;
  /** The javac that the pom forks, if it names one. */
  readonly executable: string | undefined;
  /** True when the pom chooses a JDK through Maven's toolchains. */
  readonly wantsToolchain: boolean;
}

/** Whether a mojo is the compiler plugin's goal for a scope, and is not skipped. */
export function isCompilerMojo(mojo: MojoExecution, scope: Scope): boolean {
  const { goal, skip } = COMPILER_GOALS[scope];
  return mojo.plugin === 'maven-compiler-plugin' && mojo.goal === goal && !isOn(mojo, skip);
}

/** Reads the parameters of a compiler mojo. `jvmArguments` are those of Maven's own JVM. */
export function executionOf(
  mojo: MojoExecution,
  project: ProjectReport,
  jvmArguments: readonly string[],
): CompilerExecution {
  const isTest = mojo.goal === 'testCompile';
  const resolve = (name: string): string => path.resolve(project.folder, name.replaceAll('\\', '/'));
  // Up to Maven 3.8, the default plugin has no "release" and targets Java 5, which no JDK with --release supports.
  const lacksRelease = !isAtLeast(mojo, 6) && textOf(mojo, 'target') === '1.5';
  const release = lacksRelease
    ? project.release || undefined
    : (textOf(mojo, 'testRelease') ?? textOf(mojo, 'release'));
  const output = resolve(textOf(mojo, 'outputDirectory') ?? (isTest ? project.testClasses : project.classes));
  const generated = textOf(mojo, isTest ? 'generatedTestSourcesDirectory' : 'generatedSourcesDirectory');
  const isMultiRelease = isOn(mojo, 'multiReleaseOutput') && release !== undefined;
  const isForked = isOn(mojo, 'fork');
  // Error Prone needs javac's internals, which a project opens for Maven's JVM unless it forks.
  const jvmFlags = isForked ? [] : jvmArguments.filter((argument) => OPENS_JAVAC.test(argument));
  const hasModuleVersion = isAtLeast(mojo, 8) && textOf(mojo, 'useModuleVersion') !== 'false';
  return {
    id: mojo.id,
    roots: listOf(mojo, 'compileSourceRoots').map(resolve),
    destdir: isMultiRelease ? path.join(output, 'META-INF', 'versions', release) : output,
    generatedsourcesdir: generated && resolve(generated),
    processorpath: mojo.processorpath ?? [],
    includes: listOf(mojo, isTest ? 'testIncludes' : 'includes'),
    excludes: listOf(mojo, isTest ? 'testExcludes' : 'excludes'),
    release,
    source: textOf(mojo, 'testSource') ?? textOf(mojo, 'source'),
    target: textOf(mojo, 'testTarget') ?? textOf(mojo, 'target'),
    plain: plainOptions(mojo),
    args: [...mapPaths(argumentsOf(mojo), (entry) => [resolve(entry)]), ...jvmFlags.map((text) => `-J${text}`)],
    moduleVersion: hasModuleVersion ? (textOf(mojo, 'moduleVersion') ?? project.version) : undefined,
    usesModulePath: isAtLeast(mojo, 6) && textOf(mojo, 'useModulePath') !== 'false',
    isMultiRelease,
    compilerId: textOf(mojo, 'compilerId') ?? 'javac',
    executable: isForked ? textOf(mojo, 'executable') : undefined,
    wantsToolchain:
      (parameterOf(mojo, 'jdkToolchain')?.children.length ?? 0) > 0 ||
      (project.steps?.value?.some(({ plugin }) => plugin === 'maven-toolchains-plugin') ?? false),
  };
}

/** Returns the options that follow directly from a compiler mojo's parameters. */
function plainOptions(mojo: MojoExecution): CompilerExecution['plain'] {
  const deprecation = isOn(mojo, 'showDeprecation');
  const memory = (name: string): string | undefined =>
    isOn(mojo, 'fork') ? /^(\d+)m?$/i.exec(textOf(mojo, name) ?? '')?.[1]?.concat('m') : undefined;
  return {
    encoding: textOf(mojo, 'encoding'),
    // With debug off, Maven passes no -g, and javac then keeps lines and source names.
    debug: true,
    debuglevel: isOn(mojo, 'debug') ? textOf(mojo, 'debuglevel')?.toLowerCase().replaceAll(' ', '') : 'lines,source',
    deprecation,
    nowarn: !deprecation && !isOn(mojo, 'showWarnings'),
    createMissingPackageInfoClass: isOn(mojo, 'createMissingPackageInfoClass'),
    memoryInitialSize: memory('meminitial'),
    memoryMaximumSize: memory('maxmem'),
  };
}

/** Returns the arguments for javac that a compiler mojo's other parameters stand for. */
function argumentsOf(mojo: MojoExecution): string[] {
  const processors = listOf(mojo, 'annotationProcessors');
  const pairs = [parameterOf(mojo, 'testCompilerArguments'), parameterOf(mojo, 'compilerArguments')]
    .find((map) => map?.children.length)
    ?.children.flatMap(({ name, text }) => {
      const key = name.startsWith('-') ? name : `-${name}`;
      if (text === '') return [key];
      return key.startsWith('-A') ? [`${key}=${text}`] : [key, text];
    });
  return [
    ...joinedFlag('-proc:', textOf(mojo, 'proc')),
    ...flag(processors.length, '-processor', processors.join(',')),
    ...flag(isOn(mojo, 'parameters'), '-parameters'),
    ...flag(isOn(mojo, 'enablePreview'), '--enable-preview'),
    ...joinedFlag('-implicit:', textOf(mojo, 'implicit')),
    ...flag(isOn(mojo, 'failOnWarning'), '-Werror'),
    ...(pairs ?? []),
    ...joinedFlag('', textOf(mojo, 'testCompilerArgument') ?? textOf(mojo, 'compilerArgument')),
    ...listOf(mojo, 'compilerArgs'),
  ];
}

/** Whether the plugin is version 3.`minor` or later. */
function isAtLeast({ version }: MojoExecution, minor: number): boolean {
  const [major = 0, actualMinor = 0] = version.split('.').map((part) => parseInt(part, 10));
  return major > 3 || (major === 3 && actualMinor >= minor);
}
