import path from 'node:path';
import type { Scope } from '../model/project.js';
import { encodingOf, javacArgumentsOf, usesCompilerApi, type MavenJvm } from './javac-arguments.js';
import { unknownParameters } from './known-parameters.js';
import { asVersion3, isVersion4 } from './plugin-4.js';
import {
  isOn,
  listOf,
  parameterOf,
  textForScope,
  textOf,
  withParameters,
  type ProjectReport,
  type MojoExecution,
} from './report.js';

/** The compiler plugin's goal for each scope, and the parameter that skips it. */
const COMPILER_GOALS = { compile: { goal: 'compile', skip: 'skipMain' }, test: { goal: 'testCompile', skip: 'skip' } };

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
  /** True when Maven would run javac through the compiler API, which passes over bytes that it cannot decode. */
  readonly usesCompilerApi: boolean;
  /** The parameters that have a value, and that we cannot follow. */
  readonly unknownParameters: readonly string[];
  /** The value for `--module-version`, which is passed only if the sources are a module. */
  readonly moduleVersion: string | undefined;
  /** False when the plugin is too old for modules, or is told to keep tests on the classpath. */
  readonly usesModulePath: boolean;
  /** True when the classes go into META-INF/versions. */
  readonly isMultiRelease: boolean;
  readonly compilerId: string;
  /** The javac that the pom forks, if it names one or chooses a toolchain. */
  readonly executable: string | undefined;
  /** True when the pom chooses a JDK through Maven's toolchains, and it is not known which. */
  readonly wantsToolchain: boolean;
  /** True when it leaves out the sources whose classes an earlier execution has written. */
  readonly compilesOnlyStale: boolean;
  /** True when tests are compiled against the classes in META-INF/versions too. */
  readonly testsSeeVersions: boolean;
}

/** Whether a mojo is the compiler plugin's goal for a scope, and is not skipped. */
export function isCompilerMojo(mojo: MojoExecution, scope: Scope): boolean {
  const { goal, skip } = COMPILER_GOALS[scope];
  return mojo.plugin === 'maven-compiler-plugin' && mojo.goal === goal && !isOn(mojo, skip);
}

/** Reads the parameters of a compiler mojo. */
export function executionOf(reported: MojoExecution, project: ProjectReport, jvm: MavenJvm): CompilerExecution {
  const toolchains = project.steps?.value?.filter(({ plugin }) => plugin === 'maven-toolchains-plugin') ?? [];
  const toolchainJavac = [...toolchains, reported].map((each) => each.toolchainJavac).findLast(Boolean);
  const configured = isVersion4(reported) ? asVersion3(reported, project) : reported;
  // With a toolchain, the plugin forks that JDK's javac, unless the pom names another.
  const mojo =
    toolchainJavac && !textOf(configured, 'executable')
      ? withParameters(configured, { fork: 'true', executable: toolchainJavac })
      : configured;
  const isTest = mojo.goal === 'testCompile';
  const resolve = (name: string): string => path.resolve(project.folder, name.replaceAll('\\', '/'));
  // Up to Maven 3.8, the default plugin has no "release" and targets Java 5, which no JDK with --release supports.
  const lacksRelease = !isAtLeast(mojo, '3.6') && textOf(mojo, 'target') === '1.5';
  const release = lacksRelease ? project.release || undefined : textForScope(mojo, 'testRelease', 'release');
  const output = resolve(textOf(mojo, 'outputDirectory') ?? (isTest ? project.testClasses : project.classes));
  const generated = textOf(mojo, isTest ? 'generatedTestSourcesDirectory' : 'generatedSourcesDirectory');
  const isMultiRelease = isOn(mojo, 'multiReleaseOutput') && release !== undefined;
  const isForked = isOn(mojo, 'fork');
  const hasModuleVersion = isAtLeast(mojo, '3.8.1') && textOf(mojo, 'useModuleVersion') !== 'false';
  return {
    id: mojo.id,
    roots: listOf(mojo, 'compileSourceRoots').map(resolve),
    destdir: isMultiRelease ? path.join(output, 'META-INF', 'versions', release) : output,
    generatedsourcesdir: generated && resolve(generated),
    processorpath: mojo.processorpath ?? [],
    includes: listOf(mojo, isTest ? 'testIncludes' : 'includes'),
    excludes: listOf(mojo, isTest ? 'testExcludes' : 'excludes'),
    release,
    source: textForScope(mojo, 'testSource', 'source'),
    target: textForScope(mojo, 'testTarget', 'target'),
    plain: { ...plainOptions(mojo), encoding: encodingOf(mojo, jvm) },
    args: javacArgumentsOf(mojo, project.folder, jvm),
    usesCompilerApi: usesCompilerApi(mojo),
    unknownParameters: unknownParameters(mojo),
    moduleVersion: hasModuleVersion ? (textOf(mojo, 'moduleVersion') ?? project.version) : undefined,
    usesModulePath: isAtLeast(mojo, '3.6') && textOf(mojo, 'useModulePath') !== 'false',
    isMultiRelease,
    compilerId: textOf(mojo, 'compilerId') ?? 'javac',
    executable: isForked ? textOf(mojo, 'executable') : undefined,
    wantsToolchain:
      !toolchainJavac && toolchains.length + (parameterOf(mojo, 'jdkToolchain')?.children.length ?? 0) > 0,
    compilesOnlyStale: textOf(mojo, 'useIncrementalCompilation') === 'false',
    testsSeeVersions: isAtLeast(mojo, '3.16'),
  };
}

/** Returns the options that follow directly from a compiler mojo's parameters. */
function plainOptions(mojo: MojoExecution): CompilerExecution['plain'] {
  const deprecation = isOn(mojo, 'showDeprecation');
  const memory = (name: string): string | undefined =>
    isOn(mojo, 'fork') ? /^(\d+)m?$/i.exec(textOf(mojo, name) ?? '')?.[1]?.concat('m') : undefined;
  return {
    failonerror: textOf(mojo, 'failOnError')?.toLowerCase() !== 'false',
    // With debug off, Maven passes no -g, and javac then keeps lines and source names.
    debug: true,
    debuglevel: isOn(mojo, 'debug') ? textOf(mojo, 'debuglevel')?.toLowerCase().replaceAll(' ', '') : 'lines,source',
    deprecation,
    nowarn: !deprecation && !isOn(mojo, 'showWarnings'),
    createMissingPackageInfoClass: isOn(mojo, 'createMissingPackageInfoClass') && textOf(mojo, 'proc') !== 'only',
    memoryInitialSize: memory('meminitial'),
    memoryMaximumSize: memory('maxmem'),
  };
}

/** Whether the plugin is of this version or a later one. */
function isAtLeast({ version }: MojoExecution, wanted: string): boolean {
  const actual = version.split('.').map((part) => parseInt(part, 10));
  const differences = wanted.split('.').map((part, index) => (actual[index] ?? 0) - Number(part));
  return (differences.find((difference) => difference !== 0) ?? 0) >= 0;
}
