import { isListed, type Ledger, type LedgerEntry, type TaskId } from '../model/ledger.js';
import type { Ownership } from '../model/survey.js';
import type { Store } from '../model/task.js';
import { keyOf } from '../system/hash.js';

export interface Division extends Pick<Ownership, 'replaced' | 'others'> {
  /** Sources on disk that this task listed before, but does not list now. */
  readonly unlisted: ReadonlySet<string>;
  /** Sources on disk that other tasks with the same name and compiler options list. Such tasks form one program. */
  readonly joined: ReadonlySet<string>;
}

/** Divides an output folder between this task and others. `deleted` are the ledger's sources that are gone. */
export function divideLedger(
  ledger: Ledger,
  store: Store,
  listed: ReadonlySet<string>,
  deleted: ReadonlySet<string>,
): Division {
  const onDisk = (entries: Ledger): Set<string> =>
    new Set(
      entries
        .filter(({ kind, source = '' }) => kind === 'file' && !listed.has(source) && !deleted.has(source))
        .flatMap(({ source }) => source ?? []),
    );
  if (ledger.every(({ task }) => task.key === store.taskId.key))
    return { replaced: ledger, others: [], unlisted: onDisk(ledger), joined: new Set() };

  const isEarlierRun = earlierRuns(ledger, store, listed);
  const isReplaced = (entry: LedgerEntry): boolean => {
    if (isEarlierRun(entry.task) || (entry.kind !== 'shared' && deleted.has(entry.source))) return true;
    // Ledger 1 had one entry for each source, and an implicit source belongs to whoever lists it.
    if (entry.kind !== 'shared' && listed.has(entry.source)) return entry.kind === 'implicit' || isOlder(entry.task);
    // An empty stream shows no globs, and so no selection.
    return entry.kind === 'memory' && listed.size === 0 && hasSameOptions(entry.task, store);
  };
  const stays = new Set(ledger.filter((entry) => !isReplaced(entry)));
  // What a task generated or found goes with its last source, or passes to the tasks that share its state.
  const living = new Set([...stays].filter(isListed).map(({ task }) => task.key));
  for (const entry of stays)
    if (!isListed(entry) && (!living.has(entry.task.key) || hasSameOptions(entry.task, store))) stays.delete(entry);

  const [replaced, others] = [ledger.filter((entry) => !stays.has(entry)), [...stays]];
  return {
    replaced,
    others,
    unlisted: onDisk(replaced),
    joined: onDisk(others.filter(({ task }) => hasSameOptions(task, store))),
  };
}

/** An earlier run of this task is one that could be it, and that listed one of its sources or had its very id. */
function earlierRuns(ledger: Ledger, store: Store, listed: ReadonlySet<string>): (task: TaskId) => boolean {
  const overlapping = new Map<string, TaskId>();
  for (const entry of ledger)
    if (isListed(entry) && listed.has(entry.source)) overlapping.set(entry.task.key, entry.task);
  const keys = new Set([...overlapping.values()].filter((task) => isSameTask(task, store)).map(({ key }) => key));
  keys.add(store.taskId.key).add(keyOf([store.older.selection, store.older.options]));
  return ({ key }) => keys.has(key);
}

/** Two runs are different tasks when their names differ, or when both their options and their selections do. */
function isSameTask(task: TaskId, store: Store): boolean {
  const { taskId, older } = store;
  if (!isOlder(task))
    return task.name === taskId.name && (hasSameOptions(task, store) || task.selection === taskId.selection);
  return task.key === keyOf([older.selection, task.options]) || hasSameOptions(task, store);
}

const isOlder = (task: TaskId): boolean => task.selection === undefined;

/** Ledger 1 has no names, so a task that has one knows itself there only by its selection. */
function hasSameOptions(task: TaskId, { taskId, older }: Store): boolean {
  return isOlder(task) ? taskId.name === undefined && task.options === older.options : task.options === taskId.options;
}
