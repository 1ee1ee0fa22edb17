import path from 'node:path';
import { withScratch } from '../system/scratch.js';
import { stampFile, type Stamp } from '../system/stamp.js';
import { isFile } from '../system/stat.js';
import { removeTree } from '../system/write.js';
import { snapshotInputs } from '../survey/inputs/snapshot.js';
import { ownedFiles, readLedger } from '../state/ledger.js';
import { DamagedFacts, readState } from '../state/state-files.js';
import { outputsOf, type Outputs, type Stamps } from '../model/state.js';
import { wasCutShort } from '../state/store.js';
import { firstBatch } from '../plan/first-plan.js';
import { isError, type Message } from '../model/result.js';
import { commit, ownersOf, type Found } from '../publish/publish.js';
import { NO_WORK, type Context, type Work } from '../model/task.js';
import { disownReplaced, findMembers } from '../survey/program.js';
import { placesOf } from '../survey/inputs/search-paths.js';
import { attributeOutputs } from '../compile/attribute.js';
import { compileInRounds } from './rounds.js';

interface Survey {
  readonly found: Found;
  /** The reason to give when there is no state to go by. */
  readonly whyAll: string;
}

/** A build whose result equals a clean one. The caller holds the lock. */
export async function buildByDependencies(context: Context): Promise<Work> {
  try {
    return await buildFrom(context, await survey(context, true));
  } catch (error) {
    if (!(error instanceof DamagedFacts)) throw error;
    return buildFrom(context, await survey(context, false));
  }
}

async function buildFrom(context: Context, { found, whyAll }: Survey): Promise<Work> {
  const { sources, absent } = found.members;
  const total = sources.length;
  const problems = sources.map(({ problem }) => problem).filter((problem) => problem !== undefined);
  if (problems.length > 0) return { ...NO_WORK, total, failed: true, messages: problems };

  const { state, inputs, outputs } = found;
  const start = state ? firstBatch(state, { sources, absent, inputs, outputs }) : { batch: whyAll, records: new Map() };
  if (total === 0) return commit(context, found, { records: new Map() });
  if (typeof start.batch !== 'string' && start.batch.size === 0)
    return commit(context, found, { records: start.records });

  const parent = path.join(context.store.folder, 'scratch');
  // A killed build may have left one.
  removeTree(parent);
  return withScratch(parent, async (scratch) => {
    const compilation = await compileInRounds(context, { ...start, sources, inputs }, scratch);
    const { success, compiled, messages, records } = compilation;
    if (!success)
      return {
        ...NO_WORK,
        total,
        failed: true,
        compiled,
        messages: [...messages, ...adviceOnAbsent(messages, absent)],
      };
    const staged = await attributeOutputs(context, sources, compilation);
    return { ...(await commit(context, found, { records, compilation, staged })), compiled, messages };
  });
}

/** Takes stock of the sources, the other inputs and the outputs. */
async function survey(context: Context, trustsState: boolean): Promise<Survey> {
  const { store } = context;
  const startedAt = Date.now();
  const stored = readState(store);
  const ledger = readLedger(store);
  // The state can stand in for a lost ledger, but is not trusted further.
  const listed = findMembers(context, ledger ?? (stored ? ownersOf(stored, context, new Map()) : []), stored);
  const state = trustsState ? ledger && stored : undefined;
  const outputs = restamp(state ? outputsOf(state) : []);
  const members = state && !wasCutShort(store) ? disownReplaced(listed, state, outputs, context.log) : listed;
  const owned = ownedFiles(members.claim.mine);
  const inputs = snapshotInputs(await placesOf(context, members.sources, owned, state), stored?.inputs);

  const found = { startedAt, state, members, inputs, outputs };
  if (isFile(store.stateFile)) return { found, whyAll: 'the build state is damaged, or from another release' };
  return { found, whyAll: owned.length > 0 ? 'the options changed' : 'there is no earlier build' };
}

function restamp(outputs: Outputs): Stamps {
  const now = new Map<string, Stamp>();
  for (const { file, stamp: known } of outputs) {
    const stamp = stampFile(file, known);
    if (stamp) now.set(file, stamp);
  }
  return now;
}

function adviceOnAbsent(messages: readonly Message[], absent: ReadonlySet<string>): Message[] {
  const file = messages.filter(isError).find(({ diagnostic }) => absent.has(diagnostic?.file ?? ''))?.diagnostic?.file;
  if (file === undefined) return [];
  return [
    {
      text: `${file} is not in this task's stream, but was compiled into its "destdir" before. To drop it, list it in "excludes", or empty "destdir".`,
    },
  ];
}
