import path from 'node:path';
import { flag, joinedFlag } from '../compilers/flags.js';
import { mapPaths } from '../compilers/raw-arguments.js';
import { parseArgumentFile } from '../formats/argument-file.js';
import { isOn, listOf, parameterOf, textForScope, textOf, type MojoExecution } from './report.js';

// Maven's compiler plugin runs javac in one of three ways, which treat the same arguments differently: forked, with an
// argument file; in Maven's JVM through javac's main method; or, by default, in Maven's JVM through the compiler API.

/** The JVM that Maven itself runs in. */
export interface MavenJvm {
  readonly args: readonly string[];
  readonly workingFolder: string;
}

/** Matches a JVM argument that gives access to javac's internals. */
const OPENS_JAVAC = /^--add-(exports|opens)=jdk\.compiler/;

/** Whether javac runs through the compiler API. What its file manager then complains of does not fail the build. */
export const usesCompilerApi = (mojo: MojoExecution): boolean =>
  !['fork', 'forceJavacCompilerUse', 'forceLegacyJavacApi'].some((name) => isOn(mojo, name));

/** Returns the encoding of the sources. Without the parameter, an unforked javac has that of Maven's JVM. */
export function encodingOf(mojo: MojoExecution, jvm: MavenJvm): string | undefined {
  const ofJvm = jvm.args.map((argument) => /^-Dfile\.encoding=(.+)/.exec(argument)?.[1]).findLast(Boolean);
  return textOf(mojo, 'encoding') ?? (isOn(mojo, 'fork') || ofJvm === 'COMPAT' ? undefined : ofJvm);
}

/** Returns the raw arguments with which our javac acts as Maven's would. `folder` is that of the mojo's project. */
export function javacArgumentsOf(mojo: MojoExecution, folder: string, jvm: MavenJvm): string[] {
  const isForked = isOn(mojo, 'fork');
  const configured = configuredArguments(mojo);
  const forJavac = configured.filter((argument) => !argument.startsWith('-J'));
  // Error Prone needs javac's internals, which a project opens for Maven's JVM unless it forks.
  const forJvm = isForked
    ? configured.filter((argument) => argument.startsWith('-J'))
    : jvm.args.filter((argument) => OPENS_JAVAC.test(argument)).map((argument) => `-J${argument}`);
  const start = isForked ? folder : jvm.workingFolder;
  const resolve = (entry: string): string[] => [path.resolve(start, entry.replaceAll('\\', '/'))];
  const wantsLint = forJavac.some((argument) => /^-Xlint($|:.*(?<![-\w])(all|path)\b)/.test(argument));
  return [
    ...mapPaths(isForked ? forJavac.flatMap(throughArgumentFile) : forJavac, resolve),
    ...flag(wantsLint && usesCompilerApi(mojo), '-Xlint:-path'),
    ...forJvm,
  ];
}

/** Maven puts quotes around an argument in the file, and escapes nothing. Poms use that to make two arguments of one. */
const throughArgumentFile = (argument: string): string[] =>
  parseArgumentFile(`"${argument.replaceAll(path.sep, '/')}"`);

/** Returns the arguments that a compiler mojo's parameters stand for, apart from those that map to our options. */
function configuredArguments(mojo: MojoExecution): string[] {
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
    ...joinedFlag('', textForScope(mojo, 'testCompilerArgument', 'compilerArgument')),
    ...listOf(mojo, 'compilerArgs'),
  ];
}
