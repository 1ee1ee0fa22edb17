import type { StagedFile } from '../model/compilation.js';
import { filesIn, type Ledger } from '../model/ledger.js';
import type { State } from '../model/state.js';
import type { Survey } from '../model/survey.js';
import type { Store } from '../model/task.js';
import { ledgerFrom } from '../state/ledger.js';

/** The ledger after this build, in two parts, and the files that no longer have a place in it. */
export function nextLedger(
  store: Store,
  { ownership, absent }: Survey,
  state: State,
  staged: readonly StagedFile[],
): { ours: Ledger; others: Ledger; obsolete: string[] } {
  const fresh = new Map<string | undefined, string[]>();
  for (const { source, to } of staged) (fresh.get(source) ?? fresh.set(source, []).get(source))?.push(to);
  // An absent source stays with the task that listed it.
  const tasks = new Map(
    ownership.ours.filter(({ source }) => source && absent.has(source)).map(({ source, task }) => [source, task]),
  );
  const ours = ledgerFrom(state, store).map((entry) =>
    fresh.has(entry.source) || tasks.has(entry.source)
      ? { ...entry, task: tasks.get(entry.source) ?? entry.task, outputs: fresh.get(entry.source) ?? entry.outputs }
      : entry,
  );
  const kept = new Set(filesIn(ours));
  return {
    ours,
    others: ownership.others.map((entry) => ({ ...entry, outputs: entry.outputs.filter((file) => !kept.has(file)) })),
    obsolete: filesIn(ownership.ours).filter((file) => !kept.has(file)),
  };
}
