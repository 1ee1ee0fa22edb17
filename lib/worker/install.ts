import { readFileSync } from 'node:fs';
import path from 'node:path';
import { keyOf } from '../system/hash.js';
import { inTurn, withLock } from '../system/lock.js';
import { isFile, statOf } from '../system/stat.js';
import { markUsed, removeUnused } from '../system/unused.js';
import { userCache } from '../system/user-cache.js';
import { writeAtomically } from '../system/write.js';
import type { Jdk } from '../system/jdk.js';
import type { Logger } from '../model/log.js';
import { workerSources } from './java-sources.js';
import type { Worker } from './launch.js';
import { buildWorker } from './build-worker.js';

export const OLDEST_JDK = 11;
/** The receipt for a JDK on which the worker does not compile. Only another JDK or release changes that. */
const UNSUPPORTED = 'unsupported';

/** The worker for a JDK, built on first use. Undefined when that JDK cannot run it, and must be forked. */
export async function installWorker(jdk: Jdk, log: Logger): Promise<Worker | undefined> {
  if (jdk.version < OLDEST_JDK) return undefined;
  const folder = path.join(userCache('workers'), keyOf([jdk.id, workerSources().key]));
  const worker = { jdk, jar: path.join(folder, 'worker.jar'), archive: path.join(folder, 'worker.jsa') };
  const receipt = path.join(folder, 'receipt');
  // A JVM crashes on a damaged archive, so any change to either file means building both again.
  const stamps = (): string =>
    keyOf([worker.jar, worker.archive].map(statOf).map((stats) => [stats?.size, stats?.mtimeMs]));
  const verdict = (): 'ready' | 'unsupported' | undefined => {
    const text = isFile(receipt) ? readFileSync(receipt, 'utf8') : undefined;
    return text === UNSUPPORTED ? 'unsupported' : text === stamps() ? 'ready' : undefined;
  };
  const build = async (): Promise<void> => {
    if (!verdict()) writeAtomically(receipt, (await buildWorker(worker, log)) ? stamps() : UNSUPPORTED);
  };
  markUsed(folder);
  if (!verdict()) await inTurn(folder, () => withLock(folder, build));
  // Old workers are removed a moment later, so that this does not delay the start of the JVM.
  setImmediate(() => removeUnused(path.dirname(folder)));
  if (verdict() !== 'unsupported') return worker;
  log.warn(`The resident compiler does not support JDK ${jdk.version}, so javac is forked and compiles every source.`);
  return undefined;
}
