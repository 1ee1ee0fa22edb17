import type { Message, Result } from '../model/result.js';
import type { StreamedFile } from '../model/source.js';
import type { Summary } from '../model/summary.js';
import type { Setup, Store, Task } from '../model/task.js';
import { isJavac } from '../options/config.js';
import { maintainCachedir } from '../state/cachedir.js';
import { storeFor } from '../state/store.js';
import { withLock, type Lock } from '../system/lock.js';
import { unique } from '../system/paths.js';
import { Queues } from '../system/queues.js';
import { buildByDependencies } from './by-dependencies.js';
import { buildByTimestamps } from './by-timestamps.js';
import { filesToEmit, logSummary, resultOf, type EmittedFile } from './report.js';
import { CacheSession } from './cache-session.js';
import { noteOptions, noteSources } from './footprint.js';
import { startJvmEarly } from './lookahead.js';
import { rehearse, SILENT_LOG } from './rehearsal.js';
import { createTask } from './task.js';
import { verified } from './verify.js';

/** What the stream layer gets back from a build. */
export interface BuildOutput {
  readonly result: Result;
  readonly messages: readonly Message[];
  /** For a stream: the files to emit, and the folder that their names start from. */
  readonly emitted?: { readonly base: string; readonly files: readonly EmittedFile[] };
  /** Resolves when the build has been stored in the build cache, which goes on without the lock. It never rejects. */
  readonly stored?: Promise<unknown>;
}

/** A build that has lost its lock starts again, up to this many times in all. */
const MAX_ATTEMPTS = 3;

/** The builds that keep no files in `cachedir` take no lock there. */
const NO_LOCK: Lock = { isHeld: () => true, confirm: () => undefined };

/** Runs one build, of a stream's sources or else of those under `srcdir`. Throws for any fault but a compile error. */
export async function build(setup: Setup, streamed?: readonly StreamedFile[]): Promise<BuildOutput> {
  const { config, toolchain, log, footprint } = setup;
  if (footprint) noteOptions(config, footprint);
  // A missing JDK is an error even when there is nothing to compile.
  if (config.executable === undefined && isJavac(config.compiler)) await toolchain.jdk();
  const store = storeFor(setup, streamed && unique(streamed.map(({ base }) => base)).sort());
  for (let attempt = 1; ; attempt++) {
    const output = await exclusively(setup, store, async (lock) => {
      // Whoever took the lock has removed this build's staging folder, so a failure then says nothing about the sources.
      const mustRepeat = (): boolean => attempt < MAX_ATTEMPTS && !lock.isHeld();
      try {
        // The task is made only now, as its jars and folders may have changed during the wait.
        const built = await buildTask(await createTask(setup, store, streamed), lock);
        return built.result.failed && mustRepeat() ? undefined : built;
      } catch (error) {
        if (mustRepeat()) return undefined;
        throw error;
      }
    });
    if (output) return output;
    log.info(`Building again, as this build lost its lock on ${store.root}`);
  }
}

async function buildTask(task: Task, lock: Lock): Promise<BuildOutput> {
  const { footprint } = task;
  if (footprint) noteSources(task, footprint);
  const cacheSession = cacheSessionFor(task);
  const run = (): Promise<Summary> => buildAndLog(task, lock, cacheSession);
  const summary = await (task.config.verify ? verified(task, lock, run) : run());
  if (!summary.failed) footprint?.leaves(() => summary.allOutputs());
  if (task.config.compiler.kind === 'modern' && summary.total > 0) footprint?.offersWarmUp(() => warmUp(task));
  const emitted = task.streamed && { base: task.store.root, files: filesToEmit(summary, task) };
  const stored = summary.failed ? undefined : cacheSession?.startStoring();
  return { result: resultOf(summary), messages: summary.messages, emitted, stored };
}

/** Makes the next build of a task quicker. Never rejects. */
async function warmUp({ config, toolchain, warm, store }: Task): Promise<void> {
  const setup = { config, toolchain, warm, log: SILENT_LOG };
  if (config.incremental !== 'dependencies') return startJvmEarly(setup);
  // The next build meets any fault again, and reports it.
  await exclusively(setup, store, async () => rehearse(await createTask(setup, store))).catch(() => undefined);
}

function cacheSessionFor(task: Task): CacheSession | undefined {
  const { buildcache, incremental } = task.config;
  if (buildcache && incremental === 'dependencies') return new CacheSession(task, buildcache);
  if (buildcache) task.log.warn('The option "buildcache" is not used, as it needs "incremental": "dependencies".');
  return undefined;
}

async function buildAndLog(task: Task, lock: Lock, cacheSession: CacheSession | undefined): Promise<Summary> {
  const started = performance.now();
  const byDependencies = task.config.incremental === 'dependencies';
  const summary = await (byDependencies ? buildByDependencies(task, lock, cacheSession) : buildByTimestamps(task));
  logSummary(summary, task, performance.now() - started);
  return summary;
}

/**
 * Runs `work` while no other build writes into the same folder. Builds in this process wait in a queue. Other processes
 * are kept out by a lock in `cachedir`, which only the builds that keep files there take.
 */
function exclusively<T>({ config, log, warm }: Setup, store: Store, work: (lock: Lock) => Promise<T>): Promise<T> {
  const onWait = (): void => log.info(`Waiting for another build of ${store.root}`);
  const maintainAndWork = (lock: Lock): Promise<T> => {
    maintainCachedir(config, store);
    return work(lock);
  };
  const usesCachedir = config.incremental === 'dependencies' || store.isPrivate;
  return warm
    .get(Queues)
    .run(store.root, () => (usesCachedir ? withLock(store.folder, maintainAndWork, onWait) : work(NO_LOCK)));
}
