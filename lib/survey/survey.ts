import { extentOf } from '../model/cached-build.js';
import type { LedgerEntry } from '../model/ledger.js';
import { PUBLISHED, type Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { hasSameText } from '../model/unchanged.js';
import { ledgerFrom, readLedger } from '../state/ledger.js';
import { readState } from '../state/state-files.js';
import { Disk } from '../system/disk.js';
import { historyOf } from './history.js';
import { surveyInputs } from './inputs/inputs.js';
import { findOwnFiles, stampOutputs } from './outputs.js';
import { findTakenOver, isFromTool } from './taken-over.js';
import { findTaskSources } from './task-sources.js';

/**
 * Surveys a task's sources, its other inputs and its outputs. The caller must hold the lock. `onWork` is called as soon
 * as there is probably something to compile, so that the compiler can start early.
 */
export async function surveyTask(task: Task, onWork?: () => Promise<void>): Promise<Survey> {
  const { store } = task;
  const startedAt = Date.now();
  const disk = new Disk(task.warm, task.pathStats);
  const ledger = readLedger(store);
  const stored = readState(store, ledger);
  const state = stored?.state;
  if (!state) await onWork?.();
  const knownEntries = ledger ?? (state ? ledgerFrom(state, store.taskId) : []);
  const { entries: recorded, ...taskSources } = findTaskSources(task, knownEntries, state, disk);
  if (state && taskSources.sources.some(({ path, info }) => !hasSameText(state.records.get(path), info)))
    await onWork?.();

  const takenOver = findTakenOver(task, knownEntries, taskSources.sources, disk);
  const ofTool: LedgerEntry = { kind: 'shared', task: store.taskId, outputs: takenOver };
  const entries = takenOver.length > 0 ? { ...recorded, replaced: [...recorded.replaced, ofTool] } : recorded;
  const outputs = stampOutputs(state);
  const ownFiles = findOwnFiles(entries, taskSources.sources, state, outputs, store, (file) =>
    isFromTool(file, task, disk),
  );
  const ownership = { ...entries, ...ownFiles, hidden: ownFiles.files, hasLedger: ledger !== undefined };
  const scope = { ...extentOf(state), ...taskSources, disk, outputs: ownFiles.files, otherTasks: entries.others };
  const inputs = await surveyInputs(task, scope, state?.inputs);

  const current = { ...taskSources, startedAt, disk, inputs, outputs, ownership, previousOutputs: PUBLISHED };
  // Without the ledger, another task may have written over what the state describes.
  return { ...current, history: historyOf(current, ledger && stored, store) };
}
