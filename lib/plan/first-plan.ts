import path from 'node:path';
import { hashOf, mtimeOf } from '../system/stamp.js';
import type { Inputs } from '../survey/inputs/recorder.js';
import { factsOf, foundSources, type Outputs, type SourceRecord, type Stamps, type State } from '../model/state.js';
import type { Source } from '../model/source.js';
import { classChanges, differingKeys, libraryChanges } from './changes.js';
import { nextBatch, type Batch } from './spread.js';

export interface Survey {
  readonly sources: readonly Source[];
  /** The sources that are on disk, but not in the stream. */
  readonly absent: ReadonlySet<string>;
  readonly inputs: Inputs;
  /** The state's outputs as they are now, less the missing ones. */
  readonly outputs: Stamps;
}

/** What must be compiled before anything has been. `records` is the state's, less the sources that are gone. */
export function firstBatch(state: State, survey: Survey): { batch: Batch; records: Map<string, SourceRecord> } {
  const { sources, inputs, outputs } = survey;
  const current = new Set(sources.map((source) => source.path));
  const records = new Map<string, SourceRecord>();
  const deleted: SourceRecord[] = [];
  state.records.forEach((record, file) => {
    if (record.info === null || current.has(file)) records.set(file, record);
    else deleted.push(record);
  });
  const everything = (reason: string): { batch: Batch; records: Map<string, SourceRecord> } => ({
    batch: reason,
    records,
  });

  const [input] = differingKeys(state.inputs.environment, inputs.environment);
  if (input !== undefined) return everything(`${input} changed`);

  const stale = new Map<string, string>();
  for (const source of sources) {
    const reason = whyStale(source, records.get(source.path), survey);
    if (reason) stale.set(source.path, reason);
  }
  const library = libraryChanges(state.inputs.library, inputs.library);
  if (state.opaque) {
    const isCurrent = stale.size + deleted.length + library.length === 0;
    const faults = [state.shared, ...[...records.values()].map((record) => record.outputs)].some((files) =>
      damage(files, outputs),
    );
    return isCurrent && !faults ? { batch: stale, records } : everything(state.opaque);
  }

  const touched = new Set(library.map(({ name }) => name));
  for (const file of foundSources(records)) {
    const record = records.get(file);
    if (!record || current.has(file)) continue;
    const isChanged = record.declares.some((name) => touched.has(name));
    if (isChanged || damage(record.outputs, outputs))
      return everything(`${file}, which javac found by itself, needs compiling`);
  }
  const changes = [...library, ...deleted.flatMap((record) => classChanges(factsOf(record), undefined))];
  const gone = deleted.map((record) => ({ before: record, after: undefined }));
  const affected = nextBatch({
    changes,
    replaced: gone,
    records,
    done: new Set(stale.keys()),
    library: inputs.library,
  });
  return typeof affected === 'string' ? everything(affected) : { batch: new Map([...affected, ...stale]), records };
}

function whyStale(
  { path: file, info }: Source,
  record: SourceRecord | undefined,
  { absent, outputs }: Survey,
): string | undefined {
  if (!record?.info) return 'is new';
  const [was, is] = [record.info.stamp, info.stamp];
  // The classes of an absent source may stem from text that a plugin made, so only a change on disk counts.
  if (absent.has(file) ? (was && hashOf(was)) !== (is && hashOf(is)) : record.info.hash !== info.hash) return 'changed';
  const fault = damage(record.outputs, outputs);
  if (fault || !is || !was) return fault;
  // Times that an earlier build saw are settled, even those in the future.
  const isOlder = record.outputs.some(({ file: output, stamp: recorded }) => {
    const time = mtimeOf(outputs.get(output) ?? recorded);
    return time < mtimeOf(is) && (mtimeOf(is) !== mtimeOf(was) || time !== mtimeOf(recorded));
  });
  return isOlder ? 'is newer than its class' : undefined;
}

function damage(recorded: Outputs, actual: Stamps): string | undefined {
  for (const { file, stamp } of recorded) {
    const found = actual.get(file);
    if (!found || hashOf(found) !== hashOf(stamp))
      return `yields ${path.basename(file)}, which ${found ? 'was altered' : 'is missing'}`;
  }
  return undefined;
}
