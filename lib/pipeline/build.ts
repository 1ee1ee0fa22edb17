import type { Message, Result } from '../model/result.js';
import type { StreamedFile } from '../model/source.js';
import type { Summary } from '../model/summary.js';
import type { Setup, Task } from '../model/task.js';
import { maintainCachedir } from '../state/cachedir.js';
import { withLock } from '../system/lock.js';
import { Queues } from '../system/queues.js';
import { buildByDependencies } from './by-dependencies.js';
import { buildByTimestamps } from './by-timestamps.js';
import { filesToEmit, logSummary, resultOf, type EmittedFile } from './report.js';
import { CacheSession } from './cache-session.js';
import { createTask } from './task.js';
import { verified } from './verify.js';

/** What the stream layer gets back from a build. */
export interface BuildOutput {
  readonly result: Result;
  readonly messages: readonly Message[];
  /** For a stream: the files to emit, and the folder that their names start from. */
  readonly emitted?: { readonly base: string; readonly files: readonly EmittedFile[] };
}

/** Runs one build, of a stream's sources or else of those under `srcdir`. Throws for any fault but a compile error. */
export async function build(setup: Setup, streamed?: readonly StreamedFile[]): Promise<BuildOutput> {
  const task = await createTask(setup, streamed);
  return exclusively(task, async () => {
    const cacheSession = cacheSessionFor(task);
    const run = (): Promise<Summary> => buildAndLog(task, cacheSession);
    const summary = await (task.config.verify ? verified(task, run) : run());
    if (!summary.failed) await cacheSession?.store();
    const emitted = streamed && { base: task.store.root, files: filesToEmit(summary, task) };
    return { result: resultOf(summary), messages: summary.messages, emitted };
  });
}

function cacheSessionFor(task: Task): CacheSession | undefined {
  const { buildcache, incremental } = task.config;
  if (buildcache && incremental === 'dependencies') return new CacheSession(task, buildcache);
  if (buildcache) task.log.warn('The option "buildcache" is not used, as it needs "incremental": "dependencies".');
  return undefined;
}

async function buildAndLog(task: Task, cacheSession: CacheSession | undefined): Promise<Summary> {
  const started = performance.now();
  const byDependencies = task.config.incremental === 'dependencies';
  const summary = await (byDependencies ? buildByDependencies(task, cacheSession) : buildByTimestamps(task));
  logSummary(summary, task, performance.now() - started);
  return summary;
}

/**
 * Runs `work` while no other build writes into the same folder. Builds in this process wait in a queue. Other processes
 * are kept out by a lock in `cachedir`, which only the builds that keep files there take.
 */
function exclusively<T>({ config, store, log, warm }: Task, work: () => Promise<T>): Promise<T> {
  const onWait = (): void => log.info(`Waiting for another build of ${store.root}`);
  const maintainAndWork = (): Promise<T> => {
    maintainCachedir(config, store);
    return work();
  };
  const usesCachedir = config.incremental === 'dependencies' || store.isPrivate;
  return warm
    .get(Queues)
    .run(store.root, () => (usesCachedir ? withLock(store.folder, maintainAndWork, onWait) : work()));
}
