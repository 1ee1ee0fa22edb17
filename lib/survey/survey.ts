import { extentOf } from '../model/cached-build.js';
import { PUBLISHED, type Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { hasSameText } from '../model/unchanged.js';
import { ledgerFrom, readLedger } from '../state/ledger.js';
import { readState } from '../state/state-files.js';
import { Disk } from '../system/disk.js';
import { historyOf } from './history.js';
import { surveyInputs } from './inputs/inputs.js';
import { findOwnFiles, stampOutputs } from './outputs.js';
import { findTaskSources } from './task-sources.js';

/**
 * Takes stock of the sources, the other inputs and the outputs. The caller holds the lock. `onWork` is told early
 * that there is probably something to compile.
 */
export async function surveyTask(task: Task, onWork?: () => Promise<void>): Promise<Survey> {
  const { store } = task;
  const startedAt = Date.now();
  const disk = new Disk(task.warm, task.pathStats);
  const ledger = readLedger(store);
  const stored = readState(store, ledger);
  const state = stored?.state;
  if (!state) await onWork?.();
  const { entries, ...program } = findTaskSources(
    task,
    ledger ?? (state ? ledgerFrom(state, store.taskId) : []),
    state,
    disk,
  );
  if (state && program.sources.some(({ path, info }) => !hasSameText(state.records.get(path), info))) await onWork?.();

  const outputs = stampOutputs(state);
  const own = findOwnFiles(entries, program.sources, state, outputs, store);
  const ownership = { ...entries, ...own, hidden: own.files, hasLedger: ledger !== undefined };
  const scope = { ...extentOf(state), outputs: own.files, otherTasks: entries.others };
  const inputs = await surveyInputs(task, program, scope, state?.inputs, disk);

  const now = { ...program, startedAt, disk, inputs, outputs, ownership, previousOutputs: PUBLISHED };
  // Without the ledger, another task may have written over what the state describes.
  return { ...now, history: historyOf(now, ledger && stored, store) };
}
