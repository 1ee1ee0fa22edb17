import { filesIn, type LedgerEntry } from '../model/ledger.js';
import type { Plan } from '../model/plan.js';
import { NOTHING_DONE, type Summary } from '../model/summary.js';
import type { Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { writeLedger } from '../state/ledger.js';
import { writeState } from '../state/state-files.js';
import { beginPublishing, endPublishing, noteBuildTime, removeUnusedStates } from '../state/store.js';
import { placeFiles, removeOutputs } from './files.js';
import { nextLedger } from './next-ledger.js';
import { nextFacts, nextState, withOutputs, type CheckedCompilation } from './next-state.js';

/**
 * Makes a successful build the current one. The ledger learns of a file before it is written and forgets it after it
 * is removed, and the state is written after the outputs. So whenever this is cut short, the next build sees the gap.
 */
export function publish(task: Task, survey: Survey, plan: Plan, compilation?: CheckedCompilation): Summary {
  const { store } = task;
  const staged = compilation?.staged ?? [];
  const unchanged = survey.history.kind === 'unchanged' ? survey.history.state : undefined;
  const state = unchanged ?? nextState(survey, plan, compilation);
  const { ours, others, obsolete } = nextLedger(store, survey, state, staged);
  const ledger = [...others, ...ours];

  const leftovers: LedgerEntry = { kind: 'shared', task: store.taskId, options: store.optionsKey, outputs: obsolete };
  writeLedger(store, obsolete.length > 0 ? [...ledger, leftovers] : ledger);
  if (compilation) beginPublishing(store);
  // Removal comes first, for names that differ only in letter case.
  const removed = removeOutputs(obsolete, store.destdir);
  const { written, stamps } = placeFiles(staged, survey.sources);
  if (!unchanged) writeState(store, withOutputs(state, staged, stamps), nextFacts(state, survey, compilation));
  if (obsolete.length > 0) writeLedger(store, ledger);
  endPublishing(store);
  if (compilation) removeUnusedStates(store, new Set(ledger.map(({ options }) => options)));
  noteBuildTime(task.config);

  const fresh = staged.map(({ to }) => to);
  return {
    ...NOTHING_DONE,
    ...(compilation && { compiled: compilation.batch, messages: compilation.messages }),
    total: survey.sources.length,
    written,
    removed,
    fresh,
    allOutputs: () => [
      ...fresh,
      ...filesIn(ours.filter(({ source }) => source === undefined || !survey.absent.has(source))),
    ],
  };
}
