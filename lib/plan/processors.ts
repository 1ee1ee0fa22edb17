import type { FactsTable } from '../model/facts.js';
import { isSameClasspath } from '../model/inputs.js';
import { idleProcessors, type PartialPlan } from '../model/plan.js';
import type { ProcessorRecord } from '../model/processing.js';
import type { Source } from '../model/source.js';
import { generatedSources, type State } from '../model/state.js';
import type { Survey } from '../model/survey.js';
import { hasSameText } from '../model/unchanged.js';
import { classChanges, differingKeys, type Change, type ChangeSet, type Revision } from './changes.js';
import { affectedSources } from './dependencies.js';
import type { PartialNeed } from './ladder.js';
import { emptiedPackages } from './packages.js';
import { couldNotice, mayComeOrGo, readsTextOf, viewOf } from './processor-reads.js';
import { damageTo } from './stale.js';

// A processor can stay idle while nothing changes that it has looked at, or would look at. That rule does not depend on how
// it combines what it reads. This file finds the processors that must run, and the generated sources that must be compiled.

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

/** Asks for every processor and every generated source if `whyFilesMatter`. */
export function needForFiles(survey: Survey, state: State, plan: PartialPlan): PartialNeed | undefined {
  const reason = whyFilesMatter(survey, state);
  return reason === undefined
    ? undefined
    : { ...needForAll(plan, reason), staleGenerated: generatedSources(plan.records) };
}

/** Asks for every processor to run. */
export function needForAll({ processing }: PartialPlan, reason: string): PartialNeed {
  return { rung: 'processors', reason, running: processing?.processors.map(({ name }) => name) };
}

/**
 * Asks for the processors that can see the method bodies of an edited source. What else an edit changes is known only once it
 * is compiled, and is left to `needForRevisions`.
 */
export function needForEdits(
  sources: readonly Source[],
  plan: PartialPlan,
  facts: FactsTable,
): PartialNeed | undefined {
  const { records } = plan;
  const edited = sources.filter(({ path, info }) => records.has(path) && !hasSameText(records.get(path), info));
  return needForIdle(plan, (processor) => {
    const source = edited.find(({ path }) => readsTextOf(processor, records.get(path), facts.get(path)));
    return source && `${processor.name} reads ${source.path}, which changed`;
  });
}

/**
 * Asks for the processors that will meet a new source, if one of them lists all sources. That spares the round in which all
 * are idle. With Lombok that round is needed, as it tells which neighbours the new source uses, and so may not be abridged.
 */
export function needForNewSources(sources: readonly Source[], plan: PartialPlan): PartialNeed | undefined {
  const { records, processing } = plan;
  if (processing?.lombok || !processing?.processors.some(({ listsSources }) => listsSources)) return undefined;
  const added = sources.filter(({ path }) => !records.has(path));
  return needForIdle(plan, ({ name, listsSources, packages }) => {
    const source = added.find(({ info }) => listsSources || packages.includes(info.package ?? ''));
    return source && `${name} reads ${source.path}, which is new`;
  });
}

/**
 * Asks for the idle processors that read what changed, and for the generated sources that use it. The changes are those in
 * library classes, and in sources that were deleted, compiled or generated.
 */
export function needForRevisions(changeSet: ChangeSet, plan: PartialPlan): PartialNeed | undefined {
  const { revisions, libraryChanges, records, facts, settled } = changeSet;
  const processors = plan.processing?.processors ?? [];
  if (processors.length === 0) return undefined;
  const changes = [...libraryChanges, ...revisions.flatMap(classChanges)];
  const emptied = emptiedPackages(changeSet);
  const affected = [...affectedSources(changes, emptied, records, facts)];
  const shapeChanges = changes.filter(({ shape }) => shape);
  const affectedByShapes = new Map(affectedSources(shapeChanges, emptied, records, facts));

  // A change can also reach a processor through an unedited source, as when its annotation uses a changed constant. Such
  // a source is compiled, which shows whether its headers changed, but not whether the classes that they name did.
  const whyAffectedMatters = (processor: ProcessorRecord): string | undefined => {
    for (const [file, anyReason] of affected) {
      const view = viewOf(processor, plan.records.get(file), facts.get(file));
      const reason = { nothing: undefined, headers: affectedByShapes.get(file), declarations: anyReason }[view];
      if (reason) return `${processor.name} reads ${file}, which ${reason}`;
    }
    return undefined;
  };
  // Once every remaining annotation is claimed, javac no longer starts the later processors.
  const mayNotStart = processors.some(({ claims }) => claims) && revisions.some(losesAnnotation);
  const need = needForIdle(
    plan,
    (processor) =>
      whyRevisionsMatter(processor, revisions) ??
      (mayNotStart && processor.isUncalled ? `javac may no longer start ${processor.name}` : undefined) ??
      whyChangesMatter(processor, changes, changeSet) ??
      whyAffectedMatters(processor),
  );

  const stale = affected.filter(([file]) => records.get(file)?.generated && !settled.has(file));
  const [first] = stale;
  if (!first) return need;
  const reason = `the generated ${first.join(' ')}`;
  return { rung: 'processors', reason, ...need, staleGenerated: stale.map(([file]) => file) };
}

/** Asks for each idle processor for which `whyToRun` has a reason. */
function needForIdle(
  plan: PartialPlan,
  whyToRun: (processor: ProcessorRecord) => string | undefined,
): PartialNeed | undefined {
  const woken = idleProcessors(plan).flatMap((processor) => {
    const reason = whyToRun(processor);
    return reason === undefined ? [] : [{ name: processor.name, reason }];
  });
  return woken[0] && { rung: 'processors', reason: woken[0].reason, running: woken.map(({ name }) => name) };
}

function whyRevisionsMatter(processor: ProcessorRecord, revisions: readonly Revision[]): string | undefined {
  for (const revision of revisions) {
    const { file, record, before, after } = revision;
    const views = [before, after].map((facts) => (facts ? viewOf(processor, record, facts) : 'nothing'));
    // A processor may have seen another version of a distrusted source than its facts describe.
    const hasNewHeaders = record?.isDistrusted ?? before?.header !== after?.header;
    const isSeen = views.includes('declarations')
      ? hasNewHeaders || looksDifferent(revision)
      : views.includes('headers') && hasNewHeaders;
    if (isSeen) return `${processor.name} reads ${file}, ${whatHappened(revision)}`;
    // `needForEdits` does not know of the text of a generated source.
    if (record?.generated && readsTextOf(processor, record, before))
      return `${processor.name} reads ${file}, which changed`;
  }
  return undefined;
}

function whatHappened({ before, after }: Revision): string {
  if (!before) return 'which is new';
  return after ? 'whose declarations changed' : 'which was removed';
}

function whyChangesMatter(
  processor: ProcessorRecord,
  changes: readonly Change[],
  changeSet: ChangeSet,
): string | undefined {
  const change = changes.find((candidate) => couldNotice(processor, candidate));
  if (change) return `${processor.name} may read ${change.name}, which ${change.kind}`;
  const parent = processor.packages.find((candidate) => mayComeOrGo(candidate, changes, changeSet));
  return parent === undefined
    ? undefined
    : `${processor.name} looks for the package ${parent}, which may have come or gone`;
}

/** Whether a revision changes anything that a processor can see without reading method bodies. */
const looksDifferent = (revision: Revision): boolean =>
  revision.before?.declarations !== revision.after?.declarations ||
  String(revision.before?.annotations) !== String(revision.after?.annotations) ||
  classChanges(revision).length > 0;

const losesAnnotation = ({ before, after }: Revision): boolean =>
  before?.annotations?.some((name) => !after?.annotations?.includes(name)) ?? false;
