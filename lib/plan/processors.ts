import type { Facts, FactsTable } from '../model/facts.js';
import { isSameClasspath } from '../model/inputs.js';
import type { Batch, PartialPlan } from '../model/plan.js';
import type { Source } from '../model/source.js';
import type { SourceRecord, State } from '../model/state.js';
import type { Survey } from '../model/survey.js';
import { hasSameText } from '../model/unchanged.js';
import { affectedSources } from './dependencies.js';
import { packagePart } from '../model/names.js';
import { classChanges, differingKeys, type ChangeSet, type Revision } from './changes.js';
import { emptiedPackages } from './packages.js';
import { couldNotice, looksAt, mayComeOrGo } from './processor-reads.js';
import type { Knowledge } from './round.js';
import { damageTo } from './stale.js';

// Two rules keep annotation processors incremental. Neither depends on how a processor combines what it reads.
// 1. A processor writes what it would in a clean build if javac gets every source that it looks at, in the same order.
//    A processor that indexes all `@Entity` classes needs them all, even when just one was edited. Those outside the
//    batch are process-only: javac parses them, but does not compile them.
// 2. While nothing changes that any processor has looked at, or would look at, they can all stay idle.

/**
 * Returns why the processors must run because of a resource, a jar, a lombok.config or a damaged output of theirs, or
 * undefined if none of those changed.
 */
export function whyFilesMatter({ inputs, outputs }: Survey, state: State): string | undefined {
  const [resource] = differingKeys(state.inputs.resources, inputs.resources);
  if (resource !== undefined) return `they may read ${resource}, which changed`;
  // Processors can see more of jars than is recorded, such as the order of the classes in a package.
  if (state.processing?.processors.length && !isSameClasspath(state.inputs, inputs)) return 'the classpath changed';
  const [config] = state.shared.length > 0 ? differingKeys(state.inputs.lombokConfigs, inputs.lombokConfigs) : [];
  if (config !== undefined) return `${config} changed, and may govern what they generate`;
  const damage = damageTo(state.shared, outputs);
  return damage && `one of them ${damage}`;
}

/**
 * Returns why the processors must run for new or edited sources, as far as that is known before compiling. An edit
 * counts here only if a processor can see method bodies. Changed declarations are found later, by `whyRevisionsMatter`.
 */
export function whyEditsMatter(sources: readonly Source[], plan: PartialPlan, facts: FactsTable): string | undefined {
  const { records, processing } = plan;
  if (!processing?.processors.length) return undefined;
  for (const { path: file, info } of sources) {
    const record = records.get(file);
    if (hasSameText(record, info)) continue;
    const reader = processing.processors.find(
      (processor) =>
        record?.declares.some((name) => processor.trees.includes(name)) ||
        ((processor.readsCode || !record) && looksAt(processor, record, facts.get(file))),
    );
    if (reader) return `${reader.name} reads ${file}, which ${record ? 'changed' : 'is new'}`;
  }
  return undefined;
}

/**
 * Returns why the processors must run again, or undefined if none of them read what changed. The changes are those in
 * library classes, and in sources that were deleted or that were compiled while the processors were idle.
 */
export function whyRevisionsMatter(changeSet: ChangeSet, { records, processing }: PartialPlan): string | undefined {
  const { revisions, libraryChanges, facts } = changeSet;
  const processors = processing?.processors ?? [];
  const readerOf = (record: SourceRecord | undefined, sourceFacts: Facts | undefined): string | undefined =>
    processors.find((processor) => looksAt(processor, record, sourceFacts))?.name;
  for (const { file, record, before, after } of revisions.filter(looksDifferent)) {
    const reader = readerOf(record, before) ?? readerOf(record, after);
    if (reader) return `${reader} reads ${file}, ${after ? 'whose declarations changed' : 'which was removed'}`;
  }
  // Once every remaining annotation is claimed, javac no longer starts the later processors.
  const uncalled = processors.some(({ claims }) => claims) && processors.find(({ isUncalled }) => isUncalled);
  if (uncalled && revisions.some(losesAnnotation)) return `javac may no longer start ${uncalled.name}`;
  const changes = processors.length > 0 ? [...libraryChanges, ...revisions.flatMap(classChanges)] : [];
  for (const change of changes) {
    const reader = processors.find((processor) => couldNotice(processor, change));
    if (reader) return `${reader.name} may read ${change.name}, which ${change.kind}`;
  }
  for (const { name, packages } of processors) {
    const parent = packages.find((candidate) => mayComeOrGo(candidate, changes, changeSet));
    if (parent !== undefined) return `${name} looks for the package ${parent}, which may have come or gone`;
  }
  const emptied = processors.length > 0 ? emptiedPackages(changeSet) : new Set<string>();
  // A change can also reach a processor through an unedited source, as when its annotation uses a changed constant.
  for (const [file, reason] of affectedSources(changes, emptied, records, facts)) {
    if (records.get(file)?.generated) return `the generated ${file} ${reason}`;
    const reader = readerOf(records.get(file), facts.get(file));
    if (reader) return `${reader} reads ${file}, which ${reason}`;
  }
  return undefined;
}

/** Returns why javac must get every source when the processors run, or undefined if some of the sources will do. */
export function whyAllAreNeeded({ processing }: Knowledge): string | undefined {
  for (const { name, listsSources, listsAnnotations, annotations } of processing?.processors ?? []) {
    if (listsSources) return `${name} lists all sources`;
    if (listsAnnotations || annotations.includes('*')) return `${name} goes through all annotations`;
  }
  return undefined;
}

/** Returns the neighbours that must be process-only sources when the processors run. */
export function sourcesForProcessors(batch: Batch, { records, factsOf, processing }: Knowledge): string[] {
  const processors = processing?.processors ?? [];
  const isSeen = (file: string): boolean =>
    processors.some((processor) => looksAt(processor, records.get(file), factsOf(file)));
  // A processor that reads an edited source probably reads the classes that it uses next. Adding them now saves a
  // round.
  const used = new Set([...batch.keys()].filter(isSeen).flatMap((file) => factsOf(file)?.uses ?? []));
  const packages = new Set(processors.flatMap((processor) => processor.packages));
  const isLikelyRead = (name: string): boolean => used.has(name) || packages.has(packagePart(name));
  return [...records].flatMap(([file, { info, declares }]) =>
    info && !batch.has(file) && (declares.some(isLikelyRead) || isSeen(file)) ? [file] : [],
  );
}

/** Whether a revision changes anything that a processor can see without reading method bodies. */
const looksDifferent = (revision: Revision): boolean =>
  revision.before?.declarations !== revision.after?.declarations ||
  String(revision.before?.annotations) !== String(revision.after?.annotations) ||
  classChanges(revision).length > 0;

const losesAnnotation = ({ before, after }: Revision): boolean =>
  before?.annotations?.some((name) => !after?.annotations?.includes(name)) ?? false;
