import path from 'node:path';
import { mapPaths } from '../compilers/raw-arguments.js';
import { flag, joinedFlag } from '../compilers/flags.js';
import { isOn, listOf, parameterOf, textOf, type ProjectReport, type MojoExecution } from './report.js';

/** One run of Maven's compiler plugin. Most source sets have just one. */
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
  /** The options that need no further thought. */
  readonly plain: Readonly<Record<string, string | boolean | undefined>>;
  readonly args: readonly string[];
  /** What `--module-version` is to be, if there is a module. */
  readonly moduleVersion: string | undefined;
  /** False when the plugin is too old for modules, or is told to keep tests on the classpath. */
  readonly usesModulePath: boolean;
  /** Its classes go into META-INF/versions. */
  readonly isMultiRelease: boolean;
  readonly compilerId: string;
  /** The javac that the pom forks, if it names one. */
  readonly executable: string | undefined;
  readonly wantsToolchain: boolean;
}

export function isCompilerStep(step: MojoExecution, scope: 'compile' | 'test'): boolean {
  const [goal, skip] = scope === 'test' ? ['testCompile', 'skip'] : ['compile', 'skipMain'];
  return step.plugin === 'maven-compiler-plugin' && step.goal === goal && !isOn(step, skip);
}

export function executionOf(
  step: MojoExecution,
  project: ProjectReport,
  jvmArguments: readonly string[],
): CompilerExecution {
  const isTest = step.goal === 'testCompile';
  const resolve = (name: string): string => path.resolve(project.folder, name.replaceAll('\\', '/'));
  // Up to 3.8, Maven's default plugin knows no release. It asks for Java 5, which no JDK that has releases can give.
  const isTooOld = !isAtLeast(step, 6) && textOf(step, 'target') === '1.5';
  const release = isTooOld ? project.release || undefined : (textOf(step, 'testRelease') ?? textOf(step, 'release'));
  const output = resolve(textOf(step, 'outputDirectory') ?? (isTest ? project.testClasses : project.classes));
  const generated = textOf(step, isTest ? 'generatedTestSourcesDirectory' : 'generatedSourcesDirectory');
  const isMultiRelease = isOn(step, 'multiReleaseOutput') && release !== undefined;
  const isForked = isOn(step, 'fork');
  // Error Prone needs javac's internals, which a project opens for Maven's JVM unless it forks.
  const opened = isForked
    ? []
    : jvmArguments.filter((argument) => /^--add-(exports|opens)=jdk\.compiler/.test(argument));
  return {
    id: step.id,
    roots: listOf(step, 'compileSourceRoots').map(resolve),
    destdir: isMultiRelease ? path.join(output, 'META-INF', 'versions', release) : output,
    generatedsourcesdir: generated && resolve(generated),
    processorpath: step.processorpath ?? [],
    includes: listOf(step, isTest ? 'testIncludes' : 'includes'),
    excludes: listOf(step, isTest ? 'testExcludes' : 'excludes'),
    release,
    source: textOf(step, 'testSource') ?? textOf(step, 'source'),
    target: textOf(step, 'testTarget') ?? textOf(step, 'target'),
    plain: plainOptions(step),
    args: [...mapPaths(argumentsOf(step), (entry) => [resolve(entry)]), ...opened.map((each) => `-J${each}`)],
    moduleVersion:
      isAtLeast(step, 8) && textOf(step, 'useModuleVersion') !== 'false'
        ? (textOf(step, 'moduleVersion') ?? project.version)
        : undefined,
    usesModulePath: isAtLeast(step, 6) && textOf(step, 'useModulePath') !== 'false',
    isMultiRelease,
    compilerId: textOf(step, 'compilerId') ?? 'javac',
    executable: isForked ? textOf(step, 'executable') : undefined,
    wantsToolchain:
      (parameterOf(step, 'jdkToolchain')?.children.length ?? 0) > 0 ||
      (project.steps?.value?.some(({ plugin }) => plugin === 'maven-toolchains-plugin') ?? false),
  };
}

function plainOptions(step: MojoExecution): CompilerExecution['plain'] {
  const deprecation = isOn(step, 'showDeprecation');
  const memory = (name: string): string | undefined =>
    isOn(step, 'fork') ? /^(\d+)m?$/i.exec(textOf(step, name) ?? '')?.[1]?.concat('m') : undefined;
  return {
    encoding: textOf(step, 'encoding'),
    // With debug off, Maven passes no -g, and javac then keeps lines and source names.
    debug: true,
    debuglevel: isOn(step, 'debug') ? textOf(step, 'debuglevel')?.toLowerCase().replaceAll(' ', '') : 'lines,source',
    deprecation,
    nowarn: !deprecation && !isOn(step, 'showWarnings'),
    createMissingPackageInfoClass: isOn(step, 'createMissingPackageInfoClass'),
    memoryInitialSize: memory('meminitial'),
    memoryMaximumSize: memory('maxmem'),
  };
}

function argumentsOf(step: MojoExecution): string[] {
  const processors = listOf(step, 'annotationProcessors');
  const pairs = [parameterOf(step, 'testCompilerArguments'), parameterOf(step, 'compilerArguments')]
    .find((map) => map?.children.length)
    ?.children.flatMap(({ name, text }) => {
      const key = name.startsWith('-') ? name : `-${name}`;
      return text === '' ? [key] : key.startsWith('-A') ? [`${key}=${text}`] : [key, text];
    });
  return [
    ...joinedFlag('-proc:', textOf(step, 'proc')),
    ...flag(processors.length, '-processor', processors.join(',')),
    ...flag(isOn(step, 'parameters'), '-parameters'),
    ...flag(isOn(step, 'enablePreview'), '--enable-preview'),
    ...joinedFlag('-implicit:', textOf(step, 'implicit')),
    ...flag(isOn(step, 'failOnWarning'), '-Werror'),
    ...(pairs ?? []),
    ...joinedFlag('', textOf(step, 'testCompilerArgument') ?? textOf(step, 'compilerArgument')),
    ...listOf(step, 'compilerArgs'),
  ];
}

/** Whether the plugin is version 3.`minor` or later. */
function isAtLeast({ version }: MojoExecution, minor: number): boolean {
  const [major = 0, actual = 0] = version.split('.').map((part) => parseInt(part, 10));
  return major > 3 || (major === 3 && actual >= minor);
}
