import { readFileSync } from 'node:fs';
import { likelyTypesOf } from '../formats/outline.js';
import type { Compilation } from '../model/compilation.js';
import { withChanges } from '../model/layered-map.js';
import { qualified } from '../model/names.js';
import {
  batchOf,
  partialPlan,
  readsAllSources,
  type NeighbourReading,
  type PartialPlan,
  type Plan,
} from '../model/plan.js';
import { baseName, type Source } from '../model/source.js';
import type { SourceRecord } from '../model/state.js';
import { decode } from '../system/text.js';
import type { Workspace } from './invoke.js';

// Each thread makes an ordinary partial compile, in which the other threads' sources are neighbours. For that it needs
// to know which classes they declare. That is guessed from their text, and checked against javac's reports afterwards.

/** Matches what looks like the declaration of a sealed class or interface. */
const SEALED = /\bsealed\s+(?:[a-z]+\s+)*(?:class|interface)\b/;

/** Returns a plan for each partition, or none if one javac must see the whole batch. */
export function threadPlans(workspace: Workspace, plan: Plan, partitions: readonly Source[][]): PartialPlan[] {
  const guesses = new Map(partitions.flat().map((source) => [source.path, guess(source, workspace.task.encoding)]));
  if (mayClash([...guesses.values()].map(({ record }) => record))) return [];
  const whole = batchOf(plan, workspace.sources);
  const start = plan.kind === 'partial' ? plan : partialPlan(whole, new Map(), undefined);
  const guessedRecords = new Map([...guesses].map(([file, { record }]) => [file, record]));
  const records = withChanges(start.records, guessedRecords);
  // A thread reads the other threads' sources as source, since they have no current class files.
  const neighbours: NeighbourReading =
    plan.kind === 'partial' && plan.neighbours.rung === 'class files'
      ? { rung: 'class files', asSource: new Set([...plan.neighbours.asSource, ...whole.keys()]) }
      : { rung: 'sources' };

  // The order of an inferred permits list depends on all declarations. So the first thread reads them all, and compiles
  // every source that may declare a sealed type.
  const wantsOrder = readsAllSources(plan);
  const sealed = new Set([...guesses].flatMap(([file, { mayBeSealed }]) => (wantsOrder && mayBeSealed ? [file] : [])));
  const plans = partitions.map((partition, index): PartialPlan => {
    const paths = new Set(partition.map(({ path }) => path));
    const batch = new Map([...whole].filter(([file]) => (sealed.has(file) ? index === 0 : paths.has(file))));
    const readsAll = index === 0 && (readsAllSources(start) || sealed.size > 0);
    return { ...start, batch, records, neighbours: readsAll ? { rung: 'all sources' } : neighbours };
  });
  return plans.filter(({ batch }) => batch.size > 0);
}

/** Whether a thread's sources were what the other threads took them for. `whole` is the plan that was divided. */
export function wasGuessedRightly(whole: Plan, plan: PartialPlan, { records }: Compilation): boolean {
  const missesOrder = readsAllSources(whole) && !readsAllSources(plan);
  return [...records].every(
    ([file, { declares, isCompact, permitsOrder }]) =>
      !(missesOrder && permitsOrder !== undefined) &&
      (!plan.batch.has(file) || String(isCompact ? [] : declares) === String(plan.records.get(file)?.declares)),
  );
}

/** Guesses from a source's text which classes it declares, and whether one of them is sealed. */
function guess(source: Source, encoding: string | undefined): { record: SourceRecord; mayBeSealed: boolean } {
  const { path: file, info, module, copy } = source;
  const name = baseName(source);
  const text = decode(copy ?? readIfThere(file), encoding);
  const types = [...likelyTypesOf(text, name), ...(name === 'package-info' ? [name] : [])];
  const declares = name === 'module-info' ? [name] : types.map((type) => qualified(info.package ?? '', type));
  return { record: { info, module, declares, outputs: [] }, mayBeSealed: SEALED.test(text) };
}

/** Reads a file, or returns no bytes if that fails. A source that has gone since the survey is for javac to report. */
function readIfThere(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch {
    return Buffer.alloc(0);
  }
}

/**
 * Whether two sources may declare the same class, which javac notices only when it compiles both. `A$1` may be a class
 * inside `A`, so names are compared up to their first `$`.
 */
function mayClash(records: readonly SourceRecord[]): boolean {
  const stems = records.flatMap(({ module = '', declares }) => [
    ...new Set(declares.map((name) => `${module}/${name.replace(/\$.*/, '')}`)),
  ]);
  return new Set(stems).size < stems.length;
}
