import type { Compilation, StagedFile } from '../model/compilation.js';
import type { Output, State } from '../model/state.js';
import type { Survey } from '../model/survey.js';

/** What the next state keeps of a build from the build cache. Those outputs are published like compiled ones. */
export function fromCache(
  { restored, sources }: Survey,
  { records, shared }: State,
  compilation: Compilation | undefined,
): { sources: string[]; staged: StagedFile[] } {
  if (!restored) return { sources: [], staged: [] };
  const stage = (outputs: readonly Output[], source?: string): StagedFile[] =>
    outputs.map(({ file }) => ({ from: restored.placeOf(file), bytes: restored.outputs.get(file), to: file, source }));
  return {
    sources: sources.map(({ path }) => path).filter((file) => !compilation?.batch.has(file)),
    // The records of compiled sources have no outputs yet.
    staged: [...[...records].flatMap(([source, { outputs }]) => stage(outputs, source)), ...stage(shared)],
  };
}
