import { readMethodCode } from '../formats/class-code.js';
import { ACCESS, readDeclarations, type ClassAttribute, type Member } from '../formats/class-declarations.js';
import { ctimeOf, hashOf } from '../model/stamp.js';
import { isEqual } from '../model/state.js';
import { classNameOf, isClassFile, MODULE_INFO, type ClassFile, type PathFile } from './path-files.js';
import type { Target } from './target.js';

// This file applies the rules that need only the disk. Those about what has run are in java/Swapper.java.

/** A class file that was written again, and in which at most the code of methods differs. */
export interface CodeChange {
  readonly name: string;
  readonly before: Buffer;
  /** Undefined if the bytes are the same. The program may still have loaded others in between. */
  readonly after: Buffer | undefined;
  /** The name and descriptor of each method whose code differs. */
  readonly methods: readonly string[];
}

/** The least that must be done to the program. A reason completes the sentence "Restarting the program, as ...". */
export type Remedy =
  | { readonly kind: 'swap'; readonly changes: readonly CodeChange[] }
  | { readonly kind: 'restart' | 'new JVM'; readonly reason: string };

/** A file that came, went or was written. `file` is the newest version that there is of it. */
interface FileDifference {
  readonly file: PathFile;
  readonly before: PathFile | undefined;
  readonly what: 'is new' | 'was removed' | 'changed' | 'was rewritten';
}

/** Compares what the program runs with what it should. */
export function remedyFor(running: Target, wanted: Target): Remedy {
  const newJvm = (reason: string): Remedy => ({ kind: 'new JVM', reason });
  if (running.jdk.id !== wanted.jdk.id) return newJvm('the JDK changed');
  if (!isEqual(running.mainArguments, wanted.mainArguments)) return newJvm('its main class changed');
  if (!isEqual(running.pathArguments, wanted.pathArguments)) return newJvm('its classpath changed');

  const differences = differencesBetween(running.files, wanted.files);
  const contentChanges = differences.filter(({ what }) => what !== 'was rewritten');
  const needsNewJvm = contentChanges.find(({ file }) => file.kind === 'jar' || file.name === MODULE_INFO);
  if (needsNewJvm) return newJvm(describe(needsNewJvm));
  const appeared = running.missingEntries.find((entry) => !wanted.missingEntries.includes(entry));
  if (appeared !== undefined) return newJvm(`${appeared} is new on its classpath`);
  const needsRestart = contentChanges.find(({ file, what }) => file.kind === 'resource' || what !== 'changed');
  if (needsRestart) return { kind: 'restart', reason: describe(needsRestart) };

  const changes: CodeChange[] = [];
  // Of several files for one class, the JVM loads only the first.
  const loadable = new Map(wanted.files.toReversed().map((file) => [file.name, file.id]));
  for (const { file, before, what } of differences) {
    if (!isClassFile(file) || before?.kind !== 'class') continue;
    const name = classNameOf(file);
    if (loadable.get(file.name) !== file.id) {
      if (what === 'changed') return { kind: 'restart', reason: `two folders hold ${name}` };
      continue;
    }
    const methods = what === 'changed' ? changedMethods(before, file) : [];
    if (!methods) return { kind: 'restart', reason: `more than the code of methods changed in ${name}` };
    changes.push({ name, before: before.bytes, after: what === 'changed' ? file.bytes : undefined, methods });
  }
  return { kind: 'swap', changes };
}

/** Returns the names of the classes that came, went or changed. */
export const changedClasses = (running: Target, wanted: Target): string[] =>
  differencesBetween(running.files, wanted.files).flatMap(({ file, what }) =>
    isClassFile(file) && what !== 'was rewritten' ? [classNameOf(file)] : [],
  );

function differencesBetween(oldFiles: readonly PathFile[], newFiles: readonly PathFile[]): FileDifference[] {
  const oldById = new Map(oldFiles.map((file) => [file.id, file]));
  const newById = new Map(newFiles.map((file) => [file.id, file]));
  const differences: FileDifference[] = [];
  for (const file of newById.values()) {
    const before = oldById.get(file.id);
    if (!before) differences.push({ file, before, what: 'is new' });
    else if (hashOf(before.stamp) !== hashOf(file.stamp)) differences.push({ file, before, what: 'changed' });
    else if (ctimeOf(before.stamp) !== ctimeOf(file.stamp)) differences.push({ file, before, what: 'was rewritten' });
  }
  for (const file of oldById.values())
    if (!newById.has(file.id)) differences.push({ file, before: file, what: 'was removed' });
  return differences;
}

const describe = ({ file, what }: FileDifference): string =>
  `${isClassFile(file) ? `the class ${classNameOf(file)}` : file.name} ${what}`;

/** Returns the methods whose code differs, or undefined if anything else does, or if a file cannot be read. */
function changedMethods(before: ClassFile, after: ClassFile): string[] | undefined {
  try {
    if (!isEqual(declarationsOf(before), declarationsOf(after))) return undefined;
    const oldCode = readMethodCode(before.bytes);
    return [...readMethodCode(after.bytes)].filter(([name, code]) => oldCode.get(name) !== code).map(([name]) => name);
  } catch {
    return undefined;
  }
}

/**
 * Returns what a framework can learn of a class. That includes the order of members, and the names of parameters, apart from
 * a lambda's. Nested classes are listed in the order in which the code uses them, which says nothing.
 */
function declarationsOf({ bytes }: ClassFile): unknown {
  const { header, fields, methods, attributes } = readDeclarations(bytes);
  const withoutLambdaNames = (method: Member): Member =>
    method.flags & ACCESS.synthetic
      ? { ...method, attributes: method.attributes.filter(([kind]) => kind !== 'Code') }
      : method;
  const inFixedOrder = ([kind, value]: ClassAttribute): ClassAttribute =>
    kind === 'InnerClasses' && Array.isArray(value) ? [kind, value.map(String).sort()] : [kind, value];
  return [header, fields, methods.map(withoutLambdaNames), attributes.map(inFixedOrder)];
}
