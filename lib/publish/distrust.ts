import { ctimeOf, matches, NO_STAMP, type Stamp } from '../system/stamp.js';
import { statOf } from '../system/stat.js';
import { encodeFacts, factsOf, type SourceRecord, type State } from '../model/state.js';
import type { Found } from './publish.js';

/**
 * Of a file that changed during the build, nobody knows which version the compiler read. The state is marked so that
 * the next build treats it as changed, even if it has been changed back by then.
 */
export function distrustMoved(state: State, found: Found): State {
  const records = new Map(state.records);
  for (const { path: file, info } of found.members.sources) {
    const record = records.get(file);
    if (record && info.stamp && !matches(info.stamp, statOf(file))) records.set(file, distrusted(record));
  }
  const moved = movedInput(state, found);
  const environment =
    moved === undefined ? state.inputs.environment : { ...state.inputs.environment, [moved]: 'unknown' };
  return { ...state, records, inputs: { ...state.inputs, environment } };
}

function distrusted(record: SourceRecord): SourceRecord {
  const facts = factsOf(record);
  const classes = Object.entries(facts?.classes ?? {}).map(
    ([name, api]) => [name, { ...api, shape: 'unknown' }] as const,
  );
  return {
    ...record,
    info: record.info && { ...record.info, hash: 'unknown', stamp: NO_STAMP },
    facts: encodeFacts(facts && { ...facts, classes: Object.fromEntries(classes) }),
  };
}

function movedInput(state: State, { inputs, startedAt }: Found): string | undefined {
  const before: Record<string, Stamp> = { ...inputs.contents, ...inputs.apis };
  const after: Record<string, Stamp> = { ...state.inputs.contents, ...state.inputs.apis };
  const changed = Object.entries(after).find(([file, stamp]) => {
    const old = before[file];
    return old ? ctimeOf(old) !== ctimeOf(stamp) : ctimeOf(stamp) > startedAt;
  });
  return changed?.[0] ?? Object.keys(before).find((file) => !(file in after) && statOf(file) === undefined);
}
