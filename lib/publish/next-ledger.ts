import { rawArgumentsOf } from '../compilers/raw-arguments.js';
import type { StagedFile } from '../model/compilation.js';
import { groupBy } from '../model/group-by.js';
import { filesIn, isListed, type Ledger, type LedgerEntry, type TaskId } from '../model/ledger.js';
import { generatedSources, type State } from '../model/state.js';
import type { Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { kindOf, ledgerFrom } from '../state/ledger.js';
import { makeTaskId } from '../state/task-id.js';
import { unique } from '../system/paths.js';

/** The ledger after a build, divided by task, with the files that the build makes obsolete. */
interface NextLedger {
  /** This task's entries. */
  readonly ours: Ledger;
  readonly others: Ledger;
  /** The files that the plugin wrote, and that no entry holds any more. */
  readonly obsolete: readonly string[];
}

/** Returns the ledger as it will be once the staged files are published. */
export function nextLedger(task: Task, survey: Survey, state: State, staged: readonly StagedFile[]): NextLedger {
  const { taskId } = task.store;
  const { ownership } = survey;
  const stagedBySource = groupBy(staged, ({ source }) => source);
  const ownsEverySource = ownership.others.length === 0 && survey.absent.size === 0;
  if (ownsEverySource && isLedgerCurrent(ownership.replaced, taskId, state, stagedBySource))
    return { ours: ownership.replaced, others: [], obsolete: [] };
  const current = ledgerFrom(state, taskId).map((entry) => {
    const files = stagedBySource.get(entry.source);
    return files ? { ...entry, outputs: files.map(({ to }) => to) } : entry;
  });
  const kept = new Set(filesIn(current));

  // A source's outputs are those of the task that compiled it last, so every task's entry for it must name those.
  // A task that only runs processors compiles nothing, and so leaves the others' classes alone.
  const takesOver = ownership.others.length > 0 && !rawArgumentsOf(task).includes('-proc:only');
  const outputsBySource = new Map(takesOver ? current.map(({ source, outputs }) => [source, outputs]) : []);
  const others = ownership.others.map((entry) => ({
    ...entry,
    outputs:
      (entry.kind !== 'shared' && outputsBySource.get(entry.source)) || entry.outputs.filter((file) => !kept.has(file)),
  }));
  const theirs = new Set(filesIn(others));
  const written = unique([...ownership.files, ...filesIn(ownership.others)]);
  const obsolete = written.filter((file) => !kept.has(file) && !theirs.has(file));
  return { ours: survey.absent.size === 0 ? current : withoutClaimOnAbsent(current, taskId, survey), others, obsolete };
}

/** Returns whether the entries already match the state. Most builds add and remove no file, and need no new entries. */
function isLedgerCurrent(
  entries: Ledger,
  { key }: TaskId,
  { records, shared }: State,
  stagedBySource: ReadonlyMap<string | undefined, readonly StagedFile[]>,
): boolean {
  // There is one entry for each source that is not generated, and one for the shared outputs.
  const expectedCount = records.size - generatedSources(records).length + 1;
  const isCurrent = ({ kind, source, task, outputs }: LedgerEntry): boolean => {
    const record = source === undefined ? undefined : records.get(source);
    const files = stagedBySource.get(source)?.map(({ to }) => ({ file: to })) ?? record?.outputs ?? shared;
    return (
      task.key === key &&
      (kind === 'shared' || (record !== undefined && !record.generated && kind === kindOf(record))) &&
      outputs.length === files.length &&
      outputs.every((file, index) => file === files[index]?.file)
    );
  };
  return entries.length === expectedCount && entries.every(isCurrent);
}

/**
 * Returns the entries with each absent source left under the selection that listed it. If only another task listed the
 * source, this task gets no entry for it.
 */
function withoutClaimOnAbsent(entries: Ledger, taskId: TaskId, { absent, ownership }: Survey): Ledger {
  const { name, options } = taskId;
  const selections = new Map(ownership.replaced.filter(isListed).map(({ source, task }) => [source, task.selection]));
  const keys = unique(selections.values()).filter((key) => key !== undefined);
  const ids = new Map<string | undefined, TaskId>(keys.map((key) => [key, makeTaskId(name, options, key)]));
  return entries.flatMap((entry): LedgerEntry[] => {
    if (entry.kind === 'shared' || !absent.has(entry.source)) return [entry];
    const isOurs = selections.has(entry.source) && !ownership.deselected.has(entry.source);
    return isOurs ? [{ ...entry, task: ids.get(selections.get(entry.source)) ?? taskId }] : [];
  });
}
