import type { StagedFile } from '../model/compilation.js';
import { filesIn, type LedgerEntry } from '../model/ledger.js';
import type { Plan } from '../model/plan.js';
import type { Output, State } from '../model/state.js';
import { NOTHING_DONE, type Summary } from '../model/summary.js';
import type { Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { writeLedger } from '../state/ledger.js';
import { forgetOriginal } from '../state/originals.js';
import { writeState } from '../state/state-files.js';
import { beginPublishing, endPublishing, recordBuildTime, removeUnusedStates } from '../state/store.js';
import { isFile } from '../system/stat.js';
import { placeFiles, removeOutputs } from './files.js';
import { nextLedger } from './next-ledger.js';
import { nextFacts, nextState, withOutputs, type CheckedCompilation } from './next-state.js';
import { restoreOriginals, saveOriginals } from './originals.js';
import { warnOfHeldFile, warnOfSurprises } from './warnings.js';

/**
 * Makes a successful build the current one. A file enters the ledger before it is written and leaves it after it is
 * removed, and the state is written after the outputs. So wherever this is interrupted, the next build notices.
 */
export function publish(task: Task, survey: Survey, plan: Plan, compilation?: CheckedCompilation): Summary {
  const { store } = task;
  const { ownership } = survey;
  const unchanged = survey.history.kind === 'unchanged' ? survey.history.state : undefined;
  const state = unchanged ?? nextState(survey, plan, compilation);
  const staged = [...unpublishedOutputs(survey, state), ...(compilation?.staged ?? [])];
  const { ours, others, obsolete } = nextLedger(task, survey, state, staged);
  const ledger = [...others, ...ours];
  const optionKeys = new Set(ledger.map((entry) => entry.task.options));

  saveOriginals(staged, ownership, store);
  const toRemove = obsolete.filter((file) => !ownership.overwritten.has(file));
  const leftovers: LedgerEntry = { kind: 'shared', task: store.taskId, outputs: toRemove };
  writeLedger(store, toRemove.length > 0 ? [...ledger, leftovers] : ledger);
  if (compilation || staged.length > 0 || toRemove.length > 0) beginPublishing(store);
  const putBack = restoreOriginals(toRemove, ownership);
  // Removal comes first: on a disk that ignores letter case, an obsolete file may have the same path as a new one.
  const withoutOriginal = toRemove.filter((file) => !putBack.has(file));
  const removed = removeOutputs(withoutOriginal, store.destdir);
  const held = withoutOriginal.filter(isFile);
  const { writes, stamps } = placeFiles(staged, survey);
  if (!unchanged) writeState(store, withOutputs(state, staged, stamps), nextFacts(state, survey, compilation));
  // A file that could not be removed stays in the ledger, which hides it from the compiler, and has the next build try again.
  if (toRemove.length > 0) writeLedger(store, held.length > 0 ? [...ledger, { ...leftovers, outputs: held }] : ledger);
  held.forEach((file) => warnOfHeldFile(file, task.log));
  for (const file of putBack.keys()) forgetOriginal(file, store);
  endPublishing(store, optionKeys);
  if (!unchanged) removeUnusedStates(store, optionKeys);
  recordBuildTime(task.config);
  warnOfSurprises(task, ownership, ledger, removed);

  const fresh = staged.map(({ to }) => to);
  const isPresent = ({ source }: LedgerEntry): boolean => source === undefined || !survey.absent.has(source);
  return {
    ...NOTHING_DONE,
    ...(compilation && { compiled: compilation.batch, messages: compilation.messages }),
    total: survey.sources.length,
    writes: new Map([...putBack, ...writes]),
    removed,
    fresh,
    unchangedGenerated: compilation?.unchangedGenerated?.size,
    allOutputs: () => [...fresh, ...filesIn(ours.filter(isPresent))],
  };
}

/** Returns the previous build's outputs that the next state keeps, and that are not in the output folders yet. */
function unpublishedOutputs({ previousOutputs }: Survey, { records, shared }: State): StagedFile[] {
  const { locate, unpublished } = previousOutputs;
  if (unpublished.size === 0) return [];
  const stage = (outputs: readonly Output[], source?: string): StagedFile[] =>
    outputs.map(({ file }) => ({ from: locate(file), bytes: unpublished.get(file), to: file, source }));
  // The records of compiled sources have no outputs yet, so nothing is staged twice.
  return [...[...records].flatMap(([source, { outputs }]) => stage(outputs, source)), ...stage(shared)];
}
