import { filesIn } from '../model/ledger.js';
import { implicitSources } from '../model/state.js';
import type { Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { ledgerFrom, readLedger } from '../state/ledger.js';
import { readState } from '../state/state-files.js';
import { wasCutShort } from '../state/store.js';
import { historyOf } from './history.js';
import { surveyInputs } from './inputs/inputs.js';
import { disownReplaced, stampOutputs } from './outputs.js';
import { findProgram } from './program.js';

/** Takes stock of the sources, the other inputs and the outputs. The caller holds the lock. */
export async function surveyProject(task: Task): Promise<Survey> {
  const { store, log } = task;
  const startedAt = Date.now();
  const stored = readState(store);
  const ledger = readLedger(store);
  const program = findProgram(task, ledger ?? (stored ? ledgerFrom(stored.state, store) : []), stored?.state);

  // Without the ledger, another task may have written over what the state describes.
  const trusted = ledger && stored;
  const state = trusted?.state;
  const outputs = stampOutputs(state);
  const ownership = state && !wasCutShort(store) ? disownReplaced(program, state, outputs, log) : program.ownership;
  const scope = {
    outputs: filesIn(ownership.ours),
    implicit: state ? implicitSources(state.records) : [],
    isUntracked: state?.untracked !== undefined,
  };
  const inputs = await surveyInputs(task, program, scope, stored?.state.inputs);

  const now = { ...program, startedAt, inputs, outputs, ownership };
  return { ...now, history: historyOf(now, trusted, store) };
}
