import { mkdtempSync } from 'node:fs';
import path from 'node:path';
import type { Compilation } from '../model/compilation.js';
import { batchOf, type Plan } from '../model/plan.js';
import type { Message } from '../model/result.js';
import type { Source } from '../model/source.js';
import type { Survey } from '../model/survey.js';
import { byCodeUnit } from '../system/paths.js';
import { compileBatch } from './batch.js';
import type { Workspace } from './invoke.js';
import { partitionsOf } from './partitions.js';
import { threadPlans, wasGuessedRightly } from './thread-plans.js';

/** Compiles a plan. javac uses one core, so a large batch is divided among threads. */
export async function compilePlan(workspace: Workspace, plan: Plan, survey: Survey): Promise<Compilation> {
  const { task, sources } = workspace;
  const shares = await partitionsOf(task, survey, plan);
  const plans = shares.length < 2 ? [] : threadPlans(workspace, plan, shares);
  if (plans.length < 2) return compileBatch(workspace, plan, survey);
  task.log.debug(`Compiling on ${plans.length} threads`);
  // All must have ended before their scratch folder goes.
  const endings = await Promise.allSettled(
    plans.map(async (each) => {
      const part = await compileBatch(withOwnScratch(workspace), each, survey);
      const isSound = part.success && part.untracked === undefined && !part.processing;
      return isSound && wasGuessedRightly(plan, each, part) ? [part] : [];
    }),
  );
  const parts = endings.flatMap((ending) => {
    if (ending.status === 'rejected') throw ending.reason;
    return ending.value;
  });
  if (parts.length === plans.length) return { ...merge(parts, sources), batch: batchOf(plan, sources) };
  // Which errors javac reports depends on all that it compiles.
  task.log.debug('Compiling again on one thread');
  return compileBatch(workspace, plan, survey);
}

function withOwnScratch(workspace: Workspace): Workspace {
  const scratch = mkdtempSync(path.join(workspace.invocation.scratch, 'thread-'));
  return { ...workspace, invocation: { ...workspace.invocation, scratch } };
}

/** An implicit source may have been compiled by several threads, to the same bytes. */
function merge(parts: readonly Compilation[], sources: readonly Source[]): Omit<Compilation, 'batch'> {
  const places = new Map(sources.map((source, index) => [source.path, index]));
  const placeOf = (file = ''): number => places.get(file) ?? places.size;
  const union = <T>(pick: (part: Compilation) => ReadonlyMap<string, T>): Map<string, T> =>
    new Map(parts.flatMap((part) => [...pick(part)]).sort(([a], [b]) => placeOf(a) - placeOf(b)));
  const staged = new Map(parts.flatMap((part) => part.staged).map((file) => [file.to, file]));
  return {
    success: true,
    messages: inOrder(
      parts.map(({ messages }) => messages),
      placeOf,
    ),
    records: union(({ records }) => records),
    facts: union(({ facts }) => facts),
    // The first thread knows them best.
    permitsOrders: new Map(parts.toReversed().flatMap(({ permitsOrders }) => [...permitsOrders])),
    neighboursRead: new Set(parts.flatMap(({ neighboursRead }) => [...(neighboursRead ?? [])])),
    staged: [...staged.values()],
  };
}

/** Each message once: those about no source, the warnings by their sources' order, and then javac's closing notes. */
function inOrder(lists: readonly (readonly Message[])[], placeOf: (file: string) => number): Message[] {
  const seen = new Set<string>();
  const messages = lists.flatMap((list) => {
    const fresh = list.filter(({ text }) => !seen.has(text));
    for (const { text } of fresh) seen.add(text);
    return fresh;
  });
  const isNote = ({ diagnostic }: Message): boolean => diagnostic?.severity === 'note';
  const codeOf = ({ diagnostic }: Message): string => diagnostic?.code ?? '';
  const rank = ({ diagnostic }: Message): number => (diagnostic?.file === undefined ? -1 : placeOf(diagnostic.file));
  const notes = messages.filter(isNote);
  // "Some input files use..." covers each "X uses...". By their codes, both come before "Recompile with...".
  const isCovered = (note: Message): boolean =>
    notes.some(
      (other) => codeOf(other) === codeOf(note).replace('.filename', '.plural') && codeOf(other) !== codeOf(note),
    );
  return [
    ...messages.filter((message) => !isNote(message)).sort((a, b) => rank(a) - rank(b)),
    ...notes.filter((note) => !isCovered(note)).sort((a, b) => byCodeUnit(codeOf(a), codeOf(b)) || rank(a) - rank(b)),
  ];
}
