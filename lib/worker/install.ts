import { readFileSync } from 'node:fs';
import path from 'node:path';
import { keyOf } from '../files/hash.js';
import { inTurn, withLock } from '../files/lock.js';
import { isFile, statOf } from '../files/stat.js';
import { userCache } from '../files/user-cache.js';
import { writeAtomically } from '../files/write.js';
import type { Jdk } from '../jdk.js';
import type { Logger } from '../log.js';
import { workerSources } from './java-sources.js';
import type { Worker } from './launch.js';
import { buildWorker } from './build-worker.js';

const OLDEST_JDK = 11;

/** The worker for a JDK, built on first use. Undefined when that JDK cannot run it, and must be forked. */
export async function installWorker(jdk: Jdk, log: Logger): Promise<Worker | undefined> {
  if (jdk.version < OLDEST_JDK) return undefined;
  const folder = path.join(userCache('workers'), keyOf([jdk.id, workerSources().key]));
  const worker = { jdk, jar: path.join(folder, 'worker.jar'), archive: path.join(folder, 'worker.jsa') };
  const receipt = path.join(folder, 'receipt');
  // A JVM crashes on a damaged archive, so any change to either file means building both again.
  const stamps = (): string =>
    keyOf([worker.jar, worker.archive].map(statOf).map((stats) => [stats?.size, stats?.mtimeMs]));
  const isReady = (): boolean => isFile(receipt) && readFileSync(receipt, 'utf8') === stamps();
  if (isReady()) return worker;

  return inTurn(folder, () =>
    withLock(folder, async () => {
      if (isReady()) return worker;
      if (!(await buildWorker(worker, log))) return undefined;
      writeAtomically(receipt, stamps());
      return worker;
    }),
  );
}
