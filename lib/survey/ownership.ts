import { isListed, type Ledger, type LedgerEntry, type TaskId } from '../model/ledger.js';
import type { Ownership } from '../model/survey.js';
import type { Store } from '../model/task.js';
import { keyOf } from '../system/hash.js';
import { findDeleted } from './deleted.js';

/** A ledger, divided between this task and the others that write into its output folder. */
interface LedgerDivision extends Pick<Ownership, 'replaced' | 'others'> {
  /** Sources on disk that this task listed before, but does not list now. */
  readonly unlisted: ReadonlySet<string>;
  /** Sources on disk that other tasks with the same name and compiler options list. Such tasks form one program. */
  readonly joined: ReadonlySet<string>;
}

/** Divides a ledger's entries between this task and others. `listed` are the sources that the task lists now. */
export function divideLedger(ledger: Ledger, store: Store, listed: ReadonlySet<string>): LedgerDivision {
  const deleted = findDeleted(ledger, listed);
  const isUnlistedOnDisk = ({ kind, source = '' }: LedgerEntry): boolean =>
    kind === 'file' && !listed.has(source) && !deleted.has(source);
  const onDisk = (entries: Ledger): Set<string> =>
    new Set(entries.filter(isUnlistedOnDisk).flatMap(({ source }) => source ?? []));
  if (ledger.every(({ task }) => task.key === store.taskId.key))
    return { replaced: ledger, others: [], unlisted: onDisk(ledger), joined: new Set() };

  const isEarlierRun = earlierRunTest(ledger, store, listed);
  const isReplaced = (entry: LedgerEntry): boolean => {
    if (isEarlierRun(entry.task) || (entry.kind !== 'shared' && deleted.has(entry.source))) return true;
    // Version 1 of the ledger had one entry for each source, and an implicit source belongs to whoever lists it.
    if (entry.kind !== 'shared' && listed.has(entry.source))
      return entry.kind === 'implicit' || isFromLedger1(entry.task);
    // An empty stream reveals no globs, so its task can be recognised only by its options.
    return entry.kind === 'memory' && listed.size === 0 && hasSameOptions(entry.task, store);
  };
  const kept = new Set(ledger.filter((entry) => !isReplaced(entry)));
  // A task's generated files and implicit sources go with its last listed source, or pass to tasks with the same state.
  const activeTasks = new Set([...kept].filter(isListed).map(({ task }) => task.key));
  for (const entry of kept)
    if (!isListed(entry) && (!activeTasks.has(entry.task.key) || hasSameOptions(entry.task, store))) kept.delete(entry);

  const replaced = ledger.filter((entry) => !kept.has(entry));
  const others = [...kept];
  const joined = onDisk(others.filter(({ task }) => hasSameOptions(task, store)));
  return { replaced, others, unlisted: onDisk(replaced), joined };
}

/**
 * Returns a test of whether an id in the ledger is that of an earlier run of this task. It is if it equals this task's
 * id, or if it could be this task and listed one of its sources.
 */
function earlierRunTest(ledger: Ledger, store: Store, listed: ReadonlySet<string>): (task: TaskId) => boolean {
  const overlapping = new Map<string, TaskId>();
  for (const entry of ledger)
    if (isListed(entry) && listed.has(entry.source)) overlapping.set(entry.task.key, entry.task);
  const keys = new Set([...overlapping.values()].filter((task) => isSameTask(task, store)).map(({ key }) => key));
  keys.add(store.taskId.key).add(keyOf([store.older.selection, store.older.options]));
  return ({ key }) => keys.has(key);
}

/** Whether an id could be this task's. Two tasks differ when their names do, or both their options and selections. */
function isSameTask(task: TaskId, store: Store): boolean {
  const { taskId, older } = store;
  if (!isFromLedger1(task))
    return task.name === taskId.name && (hasSameOptions(task, store) || task.selection === taskId.selection);
  return task.key === keyOf([older.selection, task.options]) || hasSameOptions(task, store);
}

const isFromLedger1 = (task: TaskId): boolean => task.selection === undefined;

/**
 * Whether an id has this task's name and compiler options. Version 1 of the ledger has no names, so a named task
 * matches nothing there, and is recognised only by its selection.
 */
function hasSameOptions(task: TaskId, { taskId, older }: Store): boolean {
  return isFromLedger1(task)
    ? taskId.name === undefined && task.options === older.options
    : task.options === taskId.options;
}
