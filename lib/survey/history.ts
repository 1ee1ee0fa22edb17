import { differencesOf, type Differences } from '../model/differences.js';
import { FactsTable } from '../model/facts.js';
import type { Inputs } from '../model/inputs.js';
import { isEqual, type State } from '../model/state.js';
import type { History, Survey } from '../model/survey.js';
import type { Store } from '../model/task.js';
import type { StoredState } from '../state/snapshot.js';
import { isFile } from '../system/stat.js';

type Present = Omit<Survey, 'history'>;

const DAMAGED = 'the build state is damaged, or from another release';

/** Compares the present with the stored state, and reads that state's facts if they differ. */
export function historyOf(present: Present, stored: StoredState | undefined, store: Store): History {
  if (!stored) return { kind: 'none', reason: isFile(store.stateFile) ? DAMAGED : whyNoState(present) };
  const { state } = stored;
  const differences = differencesOf(present.sources, state.records, present.outputs);
  if (isFile(store.stateFile) && isAsRecorded(present, differences, state)) return { kind: 'unchanged', state };
  const facts = stored.readFacts();
  return facts
    ? { kind: 'changed', state, facts: new FactsTable(facts), ...differences }
    : { kind: 'none', reason: DAMAGED };
}

const whyNoState = ({ ownership }: Present): string =>
  ownership.files.size > 0 ? 'the options changed' : 'there is no earlier build';

/** Even a new stamp on the same contents counts, as the state must learn of it. */
function isAsRecorded({ inputs, outputs }: Present, { touched, deleted }: Differences, state: State): boolean {
  return (
    state.distrusted === undefined &&
    outputs.size + touched.length + deleted.length === 0 &&
    (Object.keys(inputs) as (keyof Inputs)[]).every((name) => isSameTable(inputs[name], state.inputs[name]))
  );
}

/** The order of keys does not count, as the journal does not keep it. */
function isSameTable(a: object, b: object): boolean {
  const keys = a === b ? [] : Object.keys(a);
  return (
    a === b ||
    (keys.length === Object.keys(b).length && keys.every((key) => isEqual(Reflect.get(a, key), Reflect.get(b, key))))
  );
}
