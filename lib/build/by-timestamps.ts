import { copyFileSync, mkdirSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathsIn } from '../compilers/raw-arguments.js';
import { unique } from '../system/paths.js';
import { withScratch } from '../system/scratch.js';
import { mtimeOf } from '../system/stamp.js';
import { statOf } from '../system/stat.js';
import { list, mayHoldJava, walk } from '../system/walk.js';
import { removeTree, writeWithFolder } from '../system/write.js';
import { trackWrites } from '../system/track-writes.js';
import { classFolder, staleByTimestamps } from '../plan/timestamps.js';
import { collectSources } from '../survey/sources/collect.js';
import { writeCopies, type Copies } from '../compile/copies.js';
import { typesOf } from '../formats/outline.js';
import { textOf } from '../survey/sources/read.js';
import type { Source } from '../model/source.js';
import { NO_WORK, type Context, type Work } from '../model/task.js';
import { compileBatch, createJob } from '../compile/invoke.js';
import { ownerByName } from '../formats/class-names.js';
import { placeholdersFor } from '../compile/placeholders.js';

const CLOCK_TICK_MS = 20;

/** A build as Ant does it: no state, and the compiler writes straight into `destdir`. */
export async function buildByTimestamps(context: Context): Promise<Work> {
  const { config, store } = context;
  const sources = collectSources(context.search);
  if (config.incremental === false && store.isPrivate) removeTree(store.root);
  const compiled = findStale(context, sources);
  const stale = sources.filter((source) => compiled.has(source.path));
  const work = { ...NO_WORK, total: sources.length, compiled, allOutputs: () => outputsOf(sources, context) };
  const problems = stale.flatMap(({ problem }) => problem ?? []);
  if (stale.length === 0 || problems.length > 0) return { ...work, failed: problems.length > 0, messages: problems };

  if (store.destdir !== undefined) mkdirSync(store.destdir, { recursive: true });
  const writtenFiles = trackOutputs(context, sources);
  const { success, messages } = await withScratch(config.tempdir ?? os.tmpdir(), async (scratch) => {
    const copies = writeCopies(stale, path.join(scratch, 'copies'));
    const outcome = await compileBatch(
      { ...createJob(context, sources, copies, scratch), files: stale.map(copies.pathOf) },
      copies,
    );
    if (store.destdir === undefined) fetchClassesOfCopies(stale, copies);
    return outcome;
  });
  const written = new Set(writtenFiles());
  for (const [source, bytes] of success ? await placeholdersFor(context, stale) : []) {
    const file = path.join(classFolder(source, store.destdir), 'package-info.class');
    if (!written.has(file)) writeWithFolder(file, bytes);
    written.add(file);
  }
  // File times come from a coarse clock. An edit right after the build must not get the time of its class.
  await sleep(CLOCK_TICK_MS);
  const fresh = [...written];
  return {
    ...work,
    failed: !success,
    messages,
    written: fresh,
    fresh,
    allOutputs: () => [...fresh, ...work.allOutputs()],
  };
}

function findStale({ config, store, search, log }: Context, sources: readonly Source[]): Map<string, string> {
  if (config.incremental === false) return new Map(sources.map((source) => [source.path, '"incremental" is off']));
  for (const { path: file, info } of sources) {
    if (info.stamp && mtimeOf(info.stamp) > Date.now() + 2000)
      log.warn(`${file} is dated in the future, and is compiled on every run until then.`);
  }
  return staleByTimestamps(sources, {
    destdir: store.destdir,
    timeOf: (file) => statOf(file)?.mtimeMs,
    typesOf: (source) => typesOf(textOf(source, search.encoding)),
  });
}

function trackOutputs({ config, store, settings }: Context, sources: readonly Source[]): () => string[] {
  const classFolders =
    store.destdir === undefined ? sources.map((source) => source.root ?? path.dirname(source.path)) : [store.destdir];
  const others = [
    settings.nativeheaderdir ?? [],
    pathsIn(settings.compilerargs, '-s'),
    pathsIn(settings.compilerargs, '-h'),
  ].flat();
  const folders = unique([...classFolders, ...others.map((folder) => path.resolve(config.basedir, folder))]);
  return trackWrites(folders, (folder, name) => mayHoldJava(name) && folder !== config.cachedir);
}

// With no destdir, the compiler wrote them beside the copy.
function fetchClassesOfCopies(sources: readonly Source[], copies: Copies): void {
  for (const source of sources.filter(({ copy }) => copy)) {
    const folder = path.dirname(copies.pathOf(source));
    for (const { name } of list(folder)) {
      if (name.endsWith('.class')) copyFileSync(path.join(folder, name), path.join(path.dirname(source.path), name));
    }
  }
}

function outputsOf(sources: readonly Source[], { store, search }: Context): string[] {
  const ownerOf = ownerByName(sources, store.destdir, search.encoding);
  // In the cache, whatever is not a class came from a processor.
  return walk(store.root).filter((file) => (file.endsWith('.class') ? ownerOf(file) !== undefined : store.isPrivate));
}
