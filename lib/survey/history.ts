import { differencesOf, type Differences } from '../model/differences.js';
import { FactsTable } from '../model/facts.js';
import type { Inputs } from '../model/inputs.js';
import { isEqual, type State } from '../model/state.js';
import type { History, Survey } from '../model/survey.js';
import type { Store } from '../model/task.js';
import type { StoredState } from '../state/snapshot.js';
import { isFile } from '../system/stat.js';

/** What is on disk now, before it is compared with the previous build. */
type CurrentSurvey = Omit<Survey, 'history'>;

const DAMAGED = 'the build state is damaged, or from another release';

/** Compares what is on disk with the stored state. The state's facts are read only if the two differ. */
export function historyOf(current: CurrentSurvey, stored: StoredState | undefined, store: Store): History {
  if (!stored) return { kind: 'none', reason: isFile(store.stateFile) ? DAMAGED : whyNoState(current) };
  const { state } = stored;
  const differences = differencesOf(current.sources, state.records, current.outputs);
  if (isFile(store.stateFile) && isAsRecorded(current, differences, state)) return { kind: 'unchanged', state };
  const facts = stored.readFacts();
  if (!facts) return { kind: 'none', reason: DAMAGED };
  return { kind: 'changed', state, facts: new FactsTable(facts), ...differences };
}

const whyNoState = ({ ownership }: CurrentSurvey): string =>
  ownership.files.size > 0 ? 'the options changed' : 'there is no earlier build';

/** Whether nothing differs from the state. A new stamp on the same contents differs, as the state must store it. */
function isAsRecorded({ inputs, outputs }: CurrentSurvey, { touched, deleted }: Differences, state: State): boolean {
  return (
    state.distrusted === undefined &&
    outputs.size + touched.length + deleted.length === 0 &&
    (Object.keys(inputs) as (keyof Inputs)[]).every((name) => isSameTable(inputs[name], state.inputs[name]))
  );
}

/** Whether two tables have equal entries. The order of keys does not count, as the journal does not keep it. */
function isSameTable(a: object, b: object): boolean {
  if (a === b) return true;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length && keys.every((key) => isEqual(Reflect.get(a, key), Reflect.get(b, key)))
  );
}
