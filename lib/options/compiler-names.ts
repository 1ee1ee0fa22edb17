import type { BuiltInCompiler, CompilerChoice } from './config.js';

interface Named {
  kind: BuiltInCompiler;
  version?: number;
}

const ANT_PACKAGE = 'org.apache.tools.ant.taskdefs.compilers';

const NAMES: Record<string, Named> = {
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

export const COMPILER_NAMES = Object.keys(NAMES);

export function builtInCompiler(name: string): Named | undefined {
  return Object.entries(NAMES).find(([known]) => known.toLowerCase() === name.toLowerCase())?.[1];
}

/** Whether a `compilerarg` restricted to `name` applies. `version` is that of the javac flags in force. */
export function isNameOf(choice: CompilerChoice, version: number | undefined, name: string): boolean {
  if (name.toLowerCase() === choice.name.toLowerCase()) return true;
  const named = builtInCompiler(name);
  return named?.version === undefined ? named?.kind === choice.kind : named.version === version;
}
