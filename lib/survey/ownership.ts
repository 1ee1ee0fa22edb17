import type { Ledger, LedgerEntry, SourceEntry } from '../model/ledger.js';
import type { Ownership } from '../model/survey.js';
import type { Store } from '../model/task.js';

export interface Division extends Ownership {
  /** Our sources that are on disk, but not listed now. `wasListed`: an earlier run of this very task listed it. */
  readonly unlisted: readonly { source: string; wasListed: boolean }[];
}

/**
 * Divides an output folder between this task and others. A task is the successor of each one that listed any of its
 * sources, and tasks with equal compiler options work as one.
 */
export function divideLedger(
  ledger: Ledger,
  { taskId, optionsKey }: Store,
  listed: ReadonlySet<string>,
  isOnDisk: (source: string) => boolean,
): Division {
  const isListable = (entry: LedgerEntry): entry is SourceEntry => entry.kind === 'file' || entry.kind === 'memory';
  const isGone = ({ kind, source }: SourceEntry): boolean =>
    kind === 'file' && !listed.has(source) && !isOnDisk(source);
  const living = new Set(ledger.filter(isListable).filter((entry) => !isGone(entry)));
  const livingTasks = new Set([...living].map(({ task }) => task));
  const predecessors = new Set([
    taskId,
    ...[...living].filter(({ source }) => listed.has(source)).map(({ task }) => task),
  ]);

  const isOurs = (entry: LedgerEntry): boolean => {
    if ((entry.kind !== 'shared' && listed.has(entry.source)) || predecessors.has(entry.task)) return true;
    if (isListable(entry) ? !living.has(entry) : !livingTasks.has(entry.task)) return true;
    // Another task's in-memory source cannot be compiled from here.
    const { kind, options }: LedgerEntry = entry;
    return options === optionsKey && (kind !== 'memory' || listed.size === 0);
  };
  const unlisted = [...living].filter((entry) => entry.kind === 'file' && !listed.has(entry.source) && isOurs(entry));
  return {
    ours: ledger.filter(isOurs),
    others: ledger.filter((entry) => !isOurs(entry)),
    unlisted: unlisted.map(({ source, task }) => ({ source, wasListed: predecessors.has(task) })),
  };
}
