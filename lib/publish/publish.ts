import type { Inputs } from '../survey/inputs/recorder.js';
import { snapshotInputs } from '../survey/inputs/snapshot.js';
import { ownedFiles, writeLedger, type Owner } from '../state/ledger.js';
import { publish, removeOutputs } from './files.js';
import { filesOf, outputsOf, type Outputs, type SourceRecord, type Stamps, type State } from '../model/state.js';
import { writeState } from '../state/state-files.js';
import { beginPublishing, endPublishing, noteBuildTime, removeUnusedStates } from '../state/store.js';
import type { Output } from '../compile/attribute.js';
import { NO_WORK, type Context, type Work } from '../model/task.js';
import { distrustMoved } from './distrust.js';
import { draftState, isSame, withStamps } from './next-state.js';
import type { Members } from '../survey/program.js';
import { placesOf } from '../survey/inputs/search-paths.js';
import type { Compilation } from '../build/rounds.js';

/** How things stood when the build began. */
export interface Found {
  readonly startedAt: number;
  readonly state: State | undefined;
  readonly members: Members;
  readonly inputs: Inputs;
  /** The state's outputs as they were then. */
  readonly outputs: Stamps;
}

export interface Done {
  readonly records: ReadonlyMap<string, SourceRecord>;
  readonly compilation?: Compilation;
  readonly staged?: readonly Output[];
}

/**
 * Makes a successful build the current one. The ledger learns of a file before it is written and forgets it after it
 * is removed, and the state is written after the outputs. So whenever this is cut short, the next build sees the gap.
 */
export async function commit(context: Context, found: Found, done: Done): Promise<Work> {
  const { store } = context;
  const { sources, absent, claim } = found.members;
  const { compilation, staged = [] } = done;
  const draft = draftState(found, done);
  const kept = new Set(filesOf(outputsOf(draft)));
  const obsolete = ownedFiles(claim.mine).filter((file) => !kept.has(file));

  const tasks = new Map(
    claim.mine.filter(({ source }) => absent.has(source)).map(({ source, task }) => [source, task]),
  );
  const others = claim.others.map((owner) => ({ ...owner, outputs: owner.outputs.filter((file) => !kept.has(file)) }));
  const owners = [...others, ...ownersOf(draft, context, tasks)];
  const leftovers: Owner = {
    kind: 'none',
    source: '',
    task: store.taskId,
    options: store.optionsKey,
    outputs: obsolete,
  };
  writeLedger(store, obsolete.length > 0 ? [...owners, leftovers] : owners);
  if (compilation) beginPublishing(store);
  // Removal comes first, for names that differ only in letter case.
  const removed = removeOutputs(obsolete, store.destdir);
  const { written, stamps } = publish(staged);

  let state = withStamps(draft, stamps);
  if (compilation) {
    // Which files are ours has changed, and so may how closely the others must be watched.
    const inputs = snapshotInputs(await placesOf(context, sources, kept, state), found.inputs);
    state = distrustMoved({ ...state, inputs }, found);
  }
  if (compilation || !isSame(state, found.state)) writeState(store, state);
  if (obsolete.length > 0) writeLedger(store, owners);
  endPublishing(store);
  if (compilation) removeUnusedStates(store, new Set(owners.map(({ options }) => options)));
  noteBuildTime(context.config);

  const fresh = staged.map(({ to }) => to);
  const allOutputs = (): string[] => {
    const ofAbsent = new Set([...absent].flatMap((file) => filesOf(state.records.get(file)?.outputs ?? [])));
    return [...fresh, ...[...kept].filter((file) => !ofAbsent.has(file))];
  };
  return { ...NO_WORK, total: sources.length, written, removed, fresh, allOutputs };
}

/** `tasks` names the task of each source that this one did not list. */
export function ownersOf(state: State, { store }: Context, tasks: ReadonlyMap<string, string>): Owner[] {
  const owner = (kind: Owner['kind'], source: string, outputs: Outputs): Owner => ({
    kind,
    source,
    task: tasks.get(source) ?? store.taskId,
    options: store.optionsKey,
    outputs: filesOf(outputs),
  });
  const ofSources: Owner[] = [];
  state.records.forEach(({ info, outputs }, file) =>
    ofSources.push(owner(info ? (info.stamp ? 'file' : 'memory') : 'found', file, outputs)),
  );
  return [...ofSources, owner('none', '', state.shared)];
}
