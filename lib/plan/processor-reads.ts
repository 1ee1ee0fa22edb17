import type { Facts } from '../model/facts.js';
import { packagePart, withOuterNames } from '../model/names.js';
import type { ProcessorRecord } from '../model/processing.js';
import type { SourceRecord } from '../model/state.js';
import type { Change, ChangeSet } from './changes.js';

// These functions tell, from the record of a processor's last run, whether it would see a source or a change.

/**
 * Whether a processor read the changed class, or looked into a package whose classes or annotations the change alters.
 */
export function couldNotice({ reads, packages }: ProcessorRecord, { name, kind }: Change): boolean {
  const concernsPackage = kind !== 'changed' || name.endsWith('package-info');
  return (
    withOuterNames(name).some((outer) => reads.includes(outer)) ||
    (concernsPackage && packages.includes(packagePart(name)))
  );
}

/** Whether a package has gained its first class or lost its last one. Those of its subpackages make it exist too. */
export function mayComeOrGo(name: string, changes: readonly Change[], { records, inputs }: ChangeSet): boolean {
  const isInside = (className: string): boolean => className.startsWith(`${name}.`);
  const moved = new Set(changes.filter(({ kind }) => kind !== 'changed').map((change) => change.name));
  if (![...moved].some(isInside)) return false;
  const classes = [...[...records.values()].flatMap(({ declares }) => declares), ...Object.keys(inputs.library)];
  const generated = new Set([...records.values()].flatMap((record) => record.generated ?? []));
  const stays = (other: string): boolean => !moved.has(other) && !generated.has(other) && !other.endsWith('-info');
  return !classes.some((other) => isInside(other) && stays(other));
}

/** How much of a source a processor depends on, apart from the method bodies. */
export type View = 'nothing' | 'headers' | 'declarations';

/** Returns how much a processor has read of a source, or would find by its annotations or in the list of all sources. */
export function viewOf(processor: ProcessorRecord, record: SourceRecord | undefined, facts: Facts | undefined): View {
  // The annotations and comments of a package or module are not among the facts, so their sources always count as read.
  const isRead = (name: string): boolean => name.endsWith('-info') || processor.reads.includes(name);
  const isWanted = (name: string): boolean => processor.annotations.some((pattern) => matches(name, pattern));
  const declares = record?.declares ?? Object.keys(facts?.classes ?? {});
  if (declares.some(isRead) || facts?.annotations?.some(isWanted)) return 'declarations';
  if (!processor.listsSources && !declares.some((name) => processor.headers.includes(name))) return 'nothing';
  return processor.readsCode || facts?.header === undefined ? 'declarations' : 'headers';
}

/** Whether a processor has asked for the syntax tree or the file of a source. */
export const readsTreesOf = ({ trees }: ProcessorRecord, record: SourceRecord | undefined): boolean =>
  record?.declares.some((name) => trees.includes(name)) ?? false;

/** Whether any change to a source's text can reach a processor, even one to a method body. */
export const readsTextOf = (
  processor: ProcessorRecord,
  record: SourceRecord | undefined,
  facts: Facts | undefined,
): boolean =>
  readsTreesOf(processor, record) || (processor.readsCode && viewOf(processor, record, facts) !== 'nothing');

/** Whether an annotation matches one of javac's patterns, which may start with `module/` and end in `*`. */
function matches(annotation: string, pattern: string): boolean {
  const name = pattern.slice(pattern.indexOf('/') + 1);
  return name.endsWith('*') ? annotation.startsWith(name.slice(0, -1)) : annotation === name;
}
