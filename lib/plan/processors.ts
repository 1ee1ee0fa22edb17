import type { Facts, FactsTable } from '../model/facts.js';
import type { Processing, ProcessorRecord } from '../model/processing.js';
import type { Source } from '../model/source.js';
import type { SourceRecord, SourceRecords, State } from '../model/state.js';
import type { Survey } from '../model/survey.js';
import { affectedSources } from './affected.js';
import { classChanges, differingKeys, withOuterNames, type Change, type Revision } from './changes.js';
import { damageTo } from './stale.js';

// Given every source, processors write just what they would in a clean build, whatever they do. javac need only parse
// the sources for that, and still compiles just the batch. So the one question is when they can stay idle instead: as
// long as nothing changes that any of them has looked at, or would look at.

/** Why processors must run for files other than sources and classes; undefined when they need not. */
export function whyFilesMatter({ inputs, outputs }: Survey, state: State): string | undefined {
  const [resource] = differingKeys(state.inputs.resources, inputs.resources);
  if (resource !== undefined) return `they may read ${resource}, which changed`;
  const [config] = state.shared.length > 0 ? differingKeys(state.inputs.lombokConfigs, inputs.lombokConfigs) : [];
  if (config !== undefined) return `${config} changed, and may govern what they generate`;
  const damage = damageTo(state.shared, outputs);
  return damage && `their work ${damage}`;
}

/** Why processors must run after these changes to classes; undefined when they need not. The rest is the last build's. */
export function whyChangesMatter(
  changes: readonly Change[],
  records: SourceRecords,
  facts: FactsTable,
  { processors }: Processing,
): string | undefined {
  const [first] = processors;
  for (const { name, kind } of changes) {
    // A lookup by name that finds nothing leaves no trace.
    if (first && kind !== 'changed') return `${first.name} may look for ${name}, which ${kind}`;
    const outer = withOuterNames(name);
    const reader = processors.find(
      ({ reads }) => name.endsWith('package-info') || reads.some((read) => outer.includes(read)),
    );
    if (reader) return `${reader.name} reads ${name}, which ${kind}`;
  }
  for (const [file, reason] of first ? affectedSources(changes, new Set(), records, facts) : []) {
    const record = records.get(file);
    if (record?.generated) return `the generated ${file} ${reason}`;
    const reader = processors.find((processor) => looksAt(processor, record, facts.get(file)));
    if (reader) return `${reader.name} reads ${file}, which ${reason}`;
  }
  return undefined;
}

/** Why processors must run for the sources that are new or edited, as far as that is known before compiling. */
export function whyEditsMatter(
  sources: readonly Source[],
  records: SourceRecords,
  facts: FactsTable,
  { processors }: Processing,
): string | undefined {
  const [first] = processors;
  for (const { path: file, info } of first ? sources : []) {
    const record = records.get(file);
    if (!record?.info) return `${first?.name} may look for ${file}, which is new`;
    if (record.info.hash === info.hash && !record.isDistrusted) continue;
    const reader = processors.find((processor) => processor.readsCode && looksAt(processor, record, facts.get(file)));
    if (reader) return `${describe(reader)} ${file}, which changed`;
  }
  return undefined;
}

/** Why processors must run for a source that has just been compiled without them. */
export function whyRevisionMatters(revision: Revision, { processors }: Processing): string | undefined {
  const { file, record, before, after } = revision;
  const isSame =
    before?.declarations === after?.declarations &&
    String(before?.annotations) === String(after?.annotations) &&
    classChanges(revision).length === 0;
  const reader = isSame
    ? undefined
    : processors.find((processor) => looksAt(processor, record, before) || looksAt(processor, record, after));
  return reader && `${describe(reader)} ${file}, whose declarations changed`;
}

const describe = ({ name, listsSources }: ProcessorRecord): string =>
  listsSources ? `${name} looks at every source, and so at` : `${name} reads`;

function looksAt(processor: ProcessorRecord, record: SourceRecord | undefined, facts: Facts | undefined): boolean {
  // What a processor reads of packages goes unseen.
  const isRead = (name: string): boolean => name.endsWith('package-info') || processor.reads.includes(name);
  const isWanted = (name: string): boolean => processor.annotations.some((pattern) => matches(name, pattern));
  return (
    processor.listsSources || Boolean(record?.declares.some(isRead)) || Boolean(facts?.annotations?.some(isWanted))
  );
}

/** A pattern may start with a module, and end in `*`. */
function matches(annotation: string, pattern: string): boolean {
  const name = pattern.slice(pattern.indexOf('/') + 1);
  return name.endsWith('*') ? annotation.startsWith(name.slice(0, -1)) : annotation === name;
}
