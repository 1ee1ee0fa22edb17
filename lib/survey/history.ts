import { FactsTable } from '../model/facts.js';
import { outputsOf, type State } from '../model/state.js';
import type { History, Survey } from '../model/survey.js';
import type { Store } from '../model/task.js';
import type { StoredState } from '../state/state-files.js';
import { isFile } from '../system/stat.js';

type Present = Omit<Survey, 'history'>;

const DAMAGED = 'the build state is damaged, or from another release';

/** Compares the present with the stored state, and reads that state's facts if they differ. */
export function historyOf(present: Present, stored: StoredState | undefined, store: Store): History {
  if (!stored) return { kind: 'none', reason: isFile(store.stateFile) ? DAMAGED : whyNoState(present) };
  const { state } = stored;
  if (isAsRecorded(present, state)) return { kind: 'unchanged', state };
  const facts = stored.readFacts();
  return facts ? { kind: 'changed', state, facts: new FactsTable(facts) } : { kind: 'none', reason: DAMAGED };
}

const whyNoState = ({ ownership }: Present): string =>
  ownership.files.size > 0 ? 'the options changed' : 'there is no earlier build';

/** Even a new stamp on the same contents counts, as the state must learn of it. */
function isAsRecorded({ sources, inputs, outputs }: Present, state: State): boolean {
  let listed = 0;
  for (const { info, isDistrusted } of state.records.values()) {
    if (isDistrusted) return false;
    if (info) listed++;
  }
  return (
    state.distrusted === undefined &&
    sources.length === listed &&
    sources.every(({ path, info }) => isEqual(info, state.records.get(path)?.info)) &&
    outputsOf(state).every(({ file, stamp }) => isEqual(stamp, outputs.get(file))) &&
    isEqual(inputs, state.inputs)
  );
}

// What a stamp vouched for is the very same object, so few values have to be serialised.
const isEqual = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);
