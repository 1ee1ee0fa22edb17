import type { BuiltInCompiler, CompilerChoice } from './config.js';

/** The built-in compiler that a name stands for. */
interface NamedCompiler {
  kind: BuiltInCompiler;
  /** The JDK version whose flags a name such as `javac1.8` asks for. */
  version?: number;
}

const ANT_PACKAGE = 'org.apache.tools.ant.taskdefs.compilers';

const COMPILERS_BY_NAME: Record<string, NamedCompiler> = {
  modern: { kind: 'modern' },
  classic: { kind: 'modern' },
  ...Object.fromEntries(
    [1, 2, 3, 4, 5, 6, 7, 8, 9].map((version) => [`javac1.${version}`, { kind: 'modern', version }]),
  ),
  javac9: { kind: 'modern', version: 9 },
  'javac10+': { kind: 'modern', version: 10 },
  [`${ANT_PACKAGE}.Javac13`]: { kind: 'modern' },
  extJavac: { kind: 'extJavac' },
  [`${ANT_PACKAGE}.JavacExternal`]: { kind: 'extJavac' },
  jikes: { kind: 'jikes' },
  jvc: { kind: 'jvc' },
  microsoft: { kind: 'jvc' },
  kjc: { kind: 'kjc' },
  gcj: { kind: 'gcj' },
  sj: { kind: 'sj' },
  symantec: { kind: 'sj' },
  ecj: { kind: 'ecj' },
  'org.eclipse.jdt.core.JDTCompilerAdapter': { kind: 'ecj' },
};

/** Every name of a built-in compiler, including Ant's aliases and class names. */
export const COMPILER_NAMES = Object.keys(COMPILERS_BY_NAME);

/** Looks up a compiler's name in any letter case. Returns undefined if no built-in compiler has that name. */
export function builtInCompiler(name: string): NamedCompiler | undefined {
  return Object.entries(COMPILERS_BY_NAME).find(([candidate]) => candidate.toLowerCase() === name.toLowerCase())?.[1];
}

/**
 * Tells whether `name` means the chosen compiler, so that a `compilerarg` restricted to that name applies. `version` is
 * the JDK version whose javac flags are in use.
 */
export function isNameOf(choice: CompilerChoice, version: number | undefined, name: string): boolean {
  if (name.toLowerCase() === choice.name.toLowerCase()) return true;
  const named = builtInCompiler(name);
  if (named === undefined) return false;
  return named.version === undefined ? named.kind === choice.kind : named.version === version;
}
