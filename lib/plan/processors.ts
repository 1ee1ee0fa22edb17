import type { Facts, FactsOf, FactsTable } from '../model/facts.js';
import type { Batch, PartialPlan } from '../model/plan.js';
import type { Processing, ProcessorRecord } from '../model/processing.js';
import type { Source } from '../model/source.js';
import type { SourceRecord, SourceRecords, State } from '../model/state.js';
import type { Survey } from '../model/survey.js';
import { hasSameText } from '../model/unchanged.js';
import { affectedSources } from './dependencies.js';
import { packagePart, withOuterNames } from '../model/names.js';
import { classChanges, differingKeys, type Change, type Revision } from './changes.js';
import { damageTo } from './stale.js';

// A processor writes what it would in a clean build when javac is given, in the same order, every source that it looks
// at. Those are only parsed: javac still compiles just the batch. And while nothing changes that any processor has
// looked at, or would look at, they can all stay idle. Neither rule depends on how a processor combines what it reads.

/** Why processors must run for files other than sources and classes; undefined when they need not. */
export function whyFilesMatter({ inputs, outputs }: Survey, state: State): string | undefined {
  const [resource] = differingKeys(state.inputs.resources, inputs.resources);
  if (resource !== undefined) return `they may read ${resource}, which changed`;
  const [config] = state.shared.length > 0 ? differingKeys(state.inputs.lombokConfigs, inputs.lombokConfigs) : [];
  if (config !== undefined) return `${config} changed, and may govern what they generate`;
  const damage = damageTo(state.shared, outputs);
  return damage && `one of them ${damage}`;
}

/** Why they must run for the sources that are new or edited, as far as that is known before compiling. */
export function whyEditsMatter(
  sources: readonly Source[],
  { records, processing }: PartialPlan,
  facts: FactsTable,
): string | undefined {
  for (const { path: file, info } of processing?.processors.length ? sources : []) {
    const record = records.get(file);
    if (hasSameText(record, info)) continue;
    const reader = processing?.processors.find(
      (processor) =>
        record?.declares.some((name) => processor.trees.includes(name)) ||
        ((processor.readsCode || !record) && looksAt(processor, record, facts.get(file))),
    );
    if (reader) return `${reader.name} reads ${file}, which ${record ? 'changed' : 'is new'}`;
  }
  return undefined;
}

/** Why they must run for the sources that were deleted or compiled without them, or for library classes. */
export function whyRevisionsMatter(
  revisions: readonly Revision[],
  libraryChanges: readonly Change[],
  { records, processing }: PartialPlan,
  facts: FactsTable,
): string | undefined {
  const { processors = [] } = processing ?? {};
  const readerOf = (record: SourceRecord | undefined, known: Facts | undefined): string | undefined =>
    processors.find((processor) => looksAt(processor, record, known))?.name;
  for (const { file, record, before, after } of revisions.filter(looksDifferent)) {
    const reader = readerOf(record, before) ?? readerOf(record, after);
    if (reader) return `${reader} reads ${file}, ${after ? 'whose declarations changed' : 'which was removed'}`;
  }
  const changes = processors.length > 0 ? [...libraryChanges, ...revisions.flatMap(classChanges)] : [];
  for (const change of changes) {
    const reader = processors.find((processor) => couldNotice(processor, change));
    if (reader) return `${reader.name} may read ${change.name}, which ${change.kind}`;
  }
  for (const [file, reason] of affectedSources(changes, new Set(), records, facts)) {
    if (records.get(file)?.generated) return `the generated ${file} ${reason}`;
    const reader = readerOf(records.get(file), facts.get(file));
    if (reader) return `${reader} reads ${file}, which ${reason}`;
  }
  return undefined;
}

/** Why javac must be given every source when processors run; undefined when some will do. */
export function whyAllAreNeeded({ processors }: Processing): string | undefined {
  for (const { name, listsSources, listsAnnotations, annotations } of processors) {
    if (listsSources) return `${name} lists all sources`;
    if (listsAnnotations || annotations.includes('*')) return `${name} goes through all annotations`;
  }
  return undefined;
}

/** The neighbours that javac must be given when processors run. */
export function sourcesForProcessors(
  batch: Batch,
  records: SourceRecords,
  factsOf: FactsOf,
  { processors }: Processing,
): string[] {
  const isSeen = (file: string): boolean =>
    processors.some((processor) => looksAt(processor, records.get(file), factsOf(file)));
  // What an edited source has come to use is probably read next. Giving it now saves a round.
  const used = new Set([...batch.keys()].filter(isSeen).flatMap((file) => factsOf(file)?.uses ?? []));
  const packages = new Set(processors.flatMap((processor) => processor.packages));
  const isNear = (name: string): boolean => used.has(name) || packages.has(packagePart(name));
  return [...records].flatMap(([file, { info, declares }]) =>
    info && !batch.has(file) && (declares.some(isNear) || isSeen(file)) ? [file] : [],
  );
}

const looksDifferent = (revision: Revision): boolean =>
  revision.before?.declarations !== revision.after?.declarations ||
  String(revision.before?.annotations) !== String(revision.after?.annotations) ||
  classChanges(revision).length > 0;

function couldNotice({ reads, packages }: ProcessorRecord, { name, kind }: Change): boolean {
  const concernsPackage = kind !== 'changed' || name.endsWith('package-info');
  return (
    withOuterNames(name).some((outer) => reads.includes(outer)) ||
    (concernsPackage && packages.includes(packagePart(name)))
  );
}

function looksAt(processor: ProcessorRecord, record: SourceRecord | undefined, facts: Facts | undefined): boolean {
  // A package's annotations are not among the facts.
  const isRead = (name: string): boolean => name.endsWith('package-info') || processor.reads.includes(name);
  const isWanted = (name: string): boolean => processor.annotations.some((pattern) => matches(name, pattern));
  const declares = record?.declares ?? Object.keys(facts?.classes ?? {});
  return processor.listsSources || declares.some(isRead) || Boolean(facts?.annotations?.some(isWanted));
}

/** A pattern may start with a module, and end in `*`. */
function matches(annotation: string, pattern: string): boolean {
  const name = pattern.slice(pattern.indexOf('/') + 1);
  return name.endsWith('*') ? annotation.startsWith(name.slice(0, -1)) : annotation === name;
}
