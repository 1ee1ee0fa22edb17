import type { Owner } from '../state/ledger.js';

export interface Task {
  readonly id: string;
  readonly options: string;
  /** The sources that it lists now. */
  readonly listed: ReadonlySet<string>;
  isOnDisk(source: string): boolean;
}

export interface Claim {
  /** This build keeps these outputs current, or removes them. */
  readonly mine: readonly Owner[];
  /** To this build, those are like anyone else's files. */
  readonly others: readonly Owner[];
  /** Sources on disk that the task does not list now. `wasListed`: an earlier run of this very task did. */
  readonly absent: readonly { source: string; wasListed: boolean }[];
}

/**
 * Divides an output folder between this task and others. A task is the successor of each one that listed any of its
 * sources, and tasks with equal compiler options work as one.
 */
export function claimOutputs(ledger: readonly Owner[], task: Task): Claim {
  const isListable = ({ kind }: Owner): boolean => kind === 'file' || kind === 'memory';
  const isGone = ({ kind, source }: Owner): boolean =>
    kind === 'file' && !task.listed.has(source) && !task.isOnDisk(source);
  const living = new Set(ledger.filter((owner) => isListable(owner) && !isGone(owner)));
  const livingTasks = new Set([...living].map((owner) => owner.task));
  const predecessors = new Set([
    task.id,
    ...[...living].filter(({ source }) => task.listed.has(source)).map((owner) => owner.task),
  ]);

  const isMine = (owner: Owner): boolean => {
    if (task.listed.has(owner.source) || predecessors.has(owner.task)) return true;
    if (isListable(owner) ? !living.has(owner) : !livingTasks.has(owner.task)) return true;
    // Another task's in-memory source cannot be compiled from here.
    return owner.options === task.options && (owner.kind !== 'memory' || task.listed.size === 0);
  };
  const mine = ledger.filter(isMine);
  const absent = mine.filter((owner) => owner.kind === 'file' && living.has(owner) && !task.listed.has(owner.source));
  return {
    mine,
    others: ledger.filter((owner) => !isMine(owner)),
    absent: absent.map((owner) => ({ source: owner.source, wasListed: predecessors.has(owner.task) })),
  };
}
