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
  const partitions = await partitionsOf(task, survey, plan);
  const plans = partitions.length < 2 ? [] : threadPlans(workspace, plan, partitions);
  if (plans.length < 2) return compileBatch(workspace, plan, survey);
  task.log.debug(`Compiling on ${plans.length} threads`);
  // Even if one thread throws, all must have ended before their scratch folder is removed.
  const results = await Promise.allSettled(
    plans.map(async (threadPlan) => {
      const part = await compileBatch(withOwnScratch(workspace), threadPlan, survey);
      const isUsable = part.success && part.untracked === undefined && !part.processing;
      return isUsable && wasGuessedRightly(plan, threadPlan, part) ? [part] : [];
    }),
  );
  const parts = results.flatMap((result) => {
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  });
  if (parts.length === plans.length) return { ...merge(parts, sources), batch: batchOf(plan, sources) };
  // A thread failed, or a guess was wrong. Which errors javac reports depends on all that it compiles, so one run decides.
  task.log.debug('Compiling again on one thread');
  return compileBatch(workspace, plan, survey);
}

function withOwnScratch(workspace: Workspace): Workspace {
  const scratch = mkdtempSync(path.join(workspace.invocation.scratch, 'thread-'));
  return { ...workspace, invocation: { ...workspace.invocation, scratch } };
}

/** Joins the threads' compilations into one. Several may have compiled an implicit source, but to the same bytes. */
function merge(parts: readonly Compilation[], sources: readonly Source[]): Omit<Compilation, 'batch'> {
  const positions = new Map(sources.map((source, index) => [source.path, index]));
  const positionOf = (file = ''): number => positions.get(file) ?? positions.size;
  const union = <T>(pick: (part: Compilation) => ReadonlyMap<string, T>): Map<string, T> =>
    new Map(parts.flatMap((part) => [...pick(part)]).sort(([a], [b]) => positionOf(a) - positionOf(b)));
  const staged = new Map(parts.flatMap((part) => part.staged).map((file) => [file.to, file]));
  return {
    success: true,
    messages: inOrder(parts, positionOf),
    records: union(({ records }) => records),
    facts: union(({ facts }) => facts),
    // The first thread's orders win, as only that thread may have read all declarations.
    permitsOrders: new Map(parts.toReversed().flatMap(({ permitsOrders }) => [...permitsOrders])),
    neighboursRead: new Set(parts.flatMap(({ neighboursRead }) => [...(neighboursRead ?? [])])),
    staged: [...staged.values()],
  };
}

/**
 * Merges the threads' messages without duplicates. Those about no source come first, then the warnings in the order of
 * their sources, and then javac's closing notes.
 */
function inOrder(parts: readonly Compilation[], positionOf: (file: string) => number): Message[] {
  const seen = new Set<string>();
  const messages = parts.flatMap((part) => {
    const fresh = part.messages.filter(({ text }) => !seen.has(text));
    for (const { text } of fresh) seen.add(text);
    return fresh;
  });
  const isNote = ({ diagnostic }: Message): boolean => diagnostic?.severity === 'note';
  const codeOf = ({ diagnostic }: Message): string => diagnostic?.code ?? '';
  const rank = ({ diagnostic }: Message): number => (diagnostic?.file === undefined ? -1 : positionOf(diagnostic.file));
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
