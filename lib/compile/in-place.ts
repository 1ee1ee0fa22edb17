import { copyFileSync, mkdirSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathsIn } from '../compilers/raw-arguments.js';
import type { Outcome } from '../model/compilation.js';
import { classFolder, type Source } from '../model/source.js';
import type { Writes } from '../model/summary.js';
import type { TaskSources } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { unique } from '../system/paths.js';
import { withScratch } from '../system/scratch.js';
import { effectOfWriting, trackWrites } from '../system/track-writes.js';
import { listFolder, outsideCache } from '../system/walk.js';
import { writeWithFolder } from '../system/write.js';
import type { Copies } from './copies.js';
import { createWorkspace, invoke } from './invoke.js';
import { placeholdersFor } from './placeholders.js';

/** The time to wait for the clock that dates files to advance. */
const CLOCK_TICK_MS = 20;

/** Compiles the stale sources as Ant does, straight into the output folders. */
export async function compileInPlace(
  task: Task,
  taskSources: TaskSources,
  stale: readonly Source[],
): Promise<Outcome & { writes: Writes }> {
  const { config, store } = task;
  if (store.destdir !== undefined) mkdirSync(store.destdir, { recursive: true });
  const findWrites = trackOutputs(task, taskSources.sources, stale);
  const { success, messages } = await withScratch(config.tempdir ?? os.tmpdir(), async (scratch) => {
    const { invocation, copies } = createWorkspace(task, taskSources, scratch, stale);
    const outcome = await invoke({ ...invocation, files: stale.map(copies.pathOf) }, copies);
    if (store.destdir === undefined) fetchClassesOfCopies(stale, copies);
    return outcome;
  });
  const writes = new Map(findWrites());
  const placeholders = success ? await placeholdersFor(task, stale) : [];
  for (const [source, bytes] of placeholders) {
    const file = path.join(classFolder(source, store.destdir), 'package-info.class');
    if (writes.has(file)) continue;
    writes.set(file, effectOfWriting(file, bytes));
    writeWithFolder(file, bytes);
  }
  // File times come from a coarse clock. An edit right after the build must not get the time of its class.
  await sleep(CLOCK_TICK_MS);
  return { success, messages, writes };
}

/** Notes what the output folders hold now, and returns a function that finds the files written since. */
function trackOutputs(task: Task, sources: readonly Source[], stale: readonly Source[]): () => Writes {
  const { config, store } = task;
  const { nativeheaderdir, compilerargs } = task.paths;
  const classFolders =
    store.destdir === undefined ? sources.map((source) => source.root ?? path.dirname(source.path)) : [store.destdir];
  const others = [nativeheaderdir ?? [], pathsIn(compilerargs, '-s'), pathsIn(compilerargs, '-h')].flat();
  const folders = unique([...classFolders, ...others.map((folder) => path.resolve(config.basedir, folder))]);
  // Hashing every output would cost more than a small compile, so only the classes beside the stale sources' are compared.
  const staleFolders = new Set(stale.map((source) => classFolder(source, store.destdir)));
  const compares = (file: string): boolean => file.endsWith('.class') && staleFolders.has(path.dirname(file));
  return trackWrites(folders, { enter: outsideCache(config.cachedir), compares });
}

/** Copies classes to their sources' folders. With no destdir, the compiler writes a copy's classes beside the copy. */
function fetchClassesOfCopies(sources: readonly Source[], copies: Copies): void {
  for (const source of sources.filter(({ copy }) => copy)) {
    const folder = path.dirname(copies.pathOf(source));
    for (const { name } of listFolder(folder)) {
      if (name.endsWith('.class')) copyFileSync(path.join(folder, name), path.join(path.dirname(source.path), name));
    }
  }
}
