import type { StagedFile } from '../model/compilation.js';
import { groupBy } from '../model/group-by.js';
import { filesIn, isListed, type Ledger, type LedgerEntry, type TaskId } from '../model/ledger.js';
import { generatedSources, type State } from '../model/state.js';
import type { Survey } from '../model/survey.js';
import { kindOf, ledgerFrom } from '../state/ledger.js';
import { makeTaskId } from '../state/task-id.js';

export interface NextLedger {
  /** This task's entries. */
  readonly ours: Ledger;
  readonly others: Ledger;
  /** Files of ours that no entry holds any more. */
  readonly obsolete: readonly string[];
}

export function nextLedger(taskId: TaskId, survey: Survey, state: State, staged: readonly StagedFile[]): NextLedger {
  const { ownership } = survey;
  const fresh = groupBy(staged, ({ source }) => source);
  if (ownership.others.length + survey.absent.size === 0 && isAsListed(ownership.replaced, taskId, state, fresh))
    return { ours: ownership.replaced, others: [], obsolete: [] };
  const current = ledgerFrom(state, taskId).map((entry) => {
    const files = fresh.get(entry.source);
    return files ? { ...entry, outputs: files.map(({ to }) => to) } : entry;
  });
  const kept = new Set(filesIn(current));

  // Whoever compiled a source last has its outputs, so every task's entry for it must name those.
  const outputsBySource = new Map(
    ownership.others.length > 0 ? current.map(({ source, outputs }) => [source, outputs]) : [],
  );
  const others = ownership.others.map((entry) => ({
    ...entry,
    outputs:
      (entry.kind !== 'shared' && outputsBySource.get(entry.source)) || entry.outputs.filter((file) => !kept.has(file)),
  }));
  const theirs = new Set(filesIn(others));
  const obsolete = [...new Set([...ownership.files, ...filesIn(ownership.others)])].filter(
    (file) => !kept.has(file) && !theirs.has(file),
  );
  return { ours: survey.absent.size === 0 ? current : withoutClaimOnAbsent(current, taskId, survey), others, obsolete };
}

/** Whether the entries already say what the state does. Most builds add and remove no file, and can stop at this. */
function isAsListed(
  entries: Ledger,
  { key }: TaskId,
  { records, shared }: State,
  fresh: ReadonlyMap<string | undefined, readonly StagedFile[]>,
): boolean {
  const listed = records.size - generatedSources(records).length + 1;
  const isCurrent = ({ kind, source, task, outputs }: LedgerEntry): boolean => {
    const record = source === undefined ? undefined : records.get(source);
    const files = fresh.get(source)?.map(({ to }) => ({ file: to })) ?? record?.outputs ?? shared;
    return (
      task.key === key &&
      (kind === 'shared' || (record !== undefined && !record.generated && kind === kindOf(record))) &&
      outputs.length === files.length &&
      outputs.every((file, index) => file === files[index]?.file)
    );
  };
  return entries.length === listed && entries.every(isCurrent);
}

/** An absent source stays with the selection that listed it. If only another task did, this one gets no entry for it. */
function withoutClaimOnAbsent(entries: Ledger, taskId: TaskId, { absent, ownership }: Survey): Ledger {
  const selections = new Map(ownership.replaced.filter(isListed).map(({ source, task }) => [source, task.selection]));
  const ids = new Map(
    [...new Set(selections.values())].map((key) => [
      key,
      key === undefined ? taskId : makeTaskId(taskId.name, taskId.options, key),
    ]),
  );
  return entries.flatMap((entry): LedgerEntry[] => {
    if (entry.kind === 'shared' || !absent.has(entry.source)) return [entry];
    const isOurs = selections.has(entry.source) && !ownership.deselected.has(entry.source);
    return isOurs ? [{ ...entry, task: ids.get(selections.get(entry.source)) ?? taskId }] : [];
  });
}
