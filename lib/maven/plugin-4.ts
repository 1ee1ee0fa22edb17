import path from 'node:path';
import { isFile } from '../system/stat.js';
import {
  isOn,
  listOf,
  parameterOf,
  textForScope,
  textOf,
  withParameters,
  type MojoExecution,
  type ProjectReport,
} from './report.js';

// Version 4 of the compiler plugin reads some of the old parameters in another way. This file translates its configuration
// into the one with which version 3 would do the same, so that the rest of the code knows only that.

/** Whether a mojo belongs to version 4 of its plugin. */
export const isVersion4 = ({ version }: MojoExecution): boolean => parseInt(version, 10) === 4;

/** Returns the mojo with the parameters that would make version 3 act like it. */
export function asVersion3(mojo: MojoExecution, project: ProjectReport): MojoExecution {
  const roots = listOf(mojo, 'compileSourceRoots');
  // Without a level, this version passes no -g, and javac then keeps lines and source names.
  const level = isOn(mojo, 'debug') ? (textOf(mojo, 'debuglevel') ?? 'lines,source') : 'none';
  const testArgs = listOf(mojo, 'testCompilerArgs');
  const patterns = ['includes', 'excludes', 'testIncludes', 'testExcludes'].map(
    (name) => [name, listOf(mojo, name).map(asVersion3Pattern)] as const,
  );
  return withParameters(mojo, {
    ...Object.fromEntries(patterns),
    compileSourceRoots: roots.length > 0 ? roots : rootsOf(mojo, project),
    debug: 'true',
    debuglevel: /\ball\b/i.test(level) ? '' : level,
    createMissingPackageInfoClass: 'false',
    compilerArgs: [
      ...(isOn(mojo, 'createMissingPackageInfoClass') ? ['-Xpkginfo:always'] : []),
      ...(testArgs.length > 0 ? testArgs : listOf(mojo, 'compilerArgs')),
      ...(parameterOf(mojo, 'testCompilerArguments')?.children.flatMap(({ name, text }) => [name, text]) ?? []),
      ...(textForScope(mojo, 'testCompilerArgument', 'compilerArgument')?.split(' ') ?? []),
    ],
    compilerArgument: '',
    testCompilerArgument: '',
    testCompilerArguments: [],
  });
}

/** Returns the first thing that version 4 is asked for and that has no counterpart in version 3, if there is one. */
export function newFeatureIn(mojo: MojoExecution, project: ProjectReport): string | undefined {
  const patches = rootsOf(mojo, project).map((root) => path.join(root, 'module-info-patch.maven'));
  const patterns = ['includes', 'excludes', 'testIncludes', 'testExcludes'].flatMap((name) => listOf(mojo, name));
  const glob = patterns.find((pattern) => pattern.startsWith('glob:') && /[{[]/.test(pattern));
  return mojo.newFeatures?.[0] ?? patches.find(isFile) ?? (glob && `the pattern ${glob}`);
}

const rootsOf = ({ goal }: MojoExecution, project: ProjectReport): readonly string[] =>
  goal === 'testCompile' ? project.testRoots : project.roots;

const asVersion3Pattern = (pattern: string): string =>
  pattern.replace(/^glob:/, '').replace(/^regex:(.*)$/s, '%regex[$1]');
