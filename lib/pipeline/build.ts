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

/** One build, of a stream's sources or else of those under `srcdir`. Throws for any fault but a compile error. */
export async function build(setup: Setup, streamed?: readonly StreamedFile[]): Promise<BuildOutput> {
  const task = await createTask(setup, streamed);
  return exclusively(task, async () => {
    const sharing = sharingFor(task);
    const run = (): Promise<Summary> => buildAndLog(task, sharing);
    const summary = await (task.config.verify ? verified(task, run) : run());
    if (!summary.failed) await sharing?.share();
    const emitted = streamed && { base: task.store.root, files: filesToEmit(summary, task) };
    return { result: resultOf(summary), messages: summary.messages, emitted };
  });
}

function sharingFor(task: Task): CacheSession | undefined {
  const { buildcache, incremental } = task.config;
  if (buildcache && incremental === 'dependencies') return new CacheSession(task, buildcache);
  if (buildcache) task.log.warn('The option "buildcache" is not used, as it needs "incremental": "dependencies".');
  return undefined;
}

async function buildAndLog(task: Task, sharing: CacheSession | undefined): Promise<Summary> {
  const started = performance.now();
  const summary = await (task.config.incremental === 'dependencies' ? buildByDependencies : buildByTimestamps)(
    task,
    sharing,
  );
  logSummary(summary, task, performance.now() - started);
  return summary;
}

/** Builds into one folder take turns. Between processes that needs a lock in `cachedir`, which only some builds use. */
function exclusively<T>({ config, store, log, warm }: Task, work: () => Promise<T>): Promise<T> {
  const onWait = (): void => log.info(`Waiting for another build of ${store.root}`);
  const tendAndWork = (): Promise<T> => {
    maintainCachedir(config, store);
    return work();
  };
  return warm
    .get(Queues)
    .run(store.root, () =>
      config.incremental === 'dependencies' || store.isPrivate ? withLock(store.folder, tendAndWork, onWait) : work(),
    );
}
