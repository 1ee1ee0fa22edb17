// Plain javac in one JVM for the whole test process. Tests call it synchronously, so a thread waits for the JVM.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';

let thread;
const done = workerData?.javacDone ?? new Int32Array(new SharedArrayBuffer(4));

/** Every path in the arguments must be absolute. */
export function sharedJavac(args) {
  thread ??= new Worker(import.meta.filename, { workerData: { javacDone: done }, execArgv: [] });
  thread.unref();
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'javac-test-'));
  try {
    const file = path.join(folder, 'args');
    Atomics.store(done, 0, -1);
    thread.postMessage({ args, file });
    if (Atomics.wait(done, 0, -1, 170_000) === 'timed-out') throw new Error('The shared javac does not answer.');
    return { ok: done[0] === 0, output: fs.readFileSync(`${file}.output`, 'utf8') };
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

if (!isMainThread && workerData?.javacDone) {
  const started = import('./oracle.js').then(({ SHORT_RUN, startOracle }) =>
    startOracle(os.tmpdir(), { flags: SHORT_RUN }),
  );
  parentPort.on('message', async ({ args, file }) => {
    const answer = await (await started).compile(args, file);
    Atomics.store(done, 0, answer?.startsWith('0') ? 0 : 1);
    Atomics.notify(done, 0);
  });
}
