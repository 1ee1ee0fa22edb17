import { mkdtempSync } from 'node:fs';
import path from 'node:path';
import type { Compilation } from '../model/compilation.js';
import { batchOf, type Plan } from '../model/plan.js';
import { isError, type Message } from '../model/result.js';
import type { Source } from '../model/source.js';
import type { Survey } from '../model/survey.js';
import { byCodeUnit } from '../system/paths.js';
import { compileBatch } from './batch.js';
import type { Workspace } from './invoke.js';
import { sharesOf } from './shares.js';

// javac uses one core. So each of several threads is given the sources that one would get, in the same order, and reads
// all their declarations, but compiles only its share. To it, the rest are neighbours, as in any partial compile.

/** Compiles a plan, on several threads where that pays. */
export async function compilePlan(workspace: Workspace, plan: Plan, survey: Survey): Promise<Compilation> {
  const shares = await sharesOf(workspace.task, survey, plan);
  if (shares.length < 2) return compileBatch(workspace, plan, survey);
  workspace.task.log.debug(`Compiling on ${shares.length} threads`);
  // All must have ended before their scratch folder goes.
  const endings = await Promise.allSettled(
    shares.map(async (share) => compileBatch(withOwnScratch(workspace), plan, survey, share)),
  );
  const parts = endings.map((ending) => {
    if (ending.status === 'rejected') throw ending.reason;
    return ending.value;
  });
  const batch = batchOf(plan, workspace.sources);
  if (parts.every(({ success, untracked, processing }) => success && untracked === undefined && !processing))
    return { ...merge(parts, workspace.sources), batch };
  // Which errors javac reports depends on all that it compiles, unless it stops before it gets to the methods.
  const [first] = parts;
  const errorsOf = ({ messages }: Compilation): string =>
    messages.flatMap((each) => (isError(each) ? each.text : [])).join();
  const isSyntax = first?.messages.some(({ isSyntaxError }) => isSyntaxError);
  if (first && isSyntax && parts.every((part) => errorsOf(part) === errorsOf(first))) return { ...first, batch };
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
  const isOwn = ({ diagnostic }: Message, { batch }: Compilation): boolean =>
    diagnostic?.severity !== 'warning' || !places.has(diagnostic.file ?? '') || batch.has(diagnostic.file ?? '');
  const staged = new Map(parts.flatMap((part) => part.staged).map((file) => [file.to, file]));
  return {
    success: true,
    messages: inOrder(
      parts.map((part) => part.messages.filter((message) => isOwn(message, part))),
      placeOf,
    ),
    records: union(({ records }) => records),
    facts: union(({ facts }) => facts),
    permitsOrders: union(({ permitsOrders }) => permitsOrders),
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
