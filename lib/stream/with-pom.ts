import { resultOf } from '../pipeline/report.js';
import { jobLimit } from '../compilers/jobs.js';
import { createToolchain } from '../compilers/toolchain.js';
import { jobOfStream, jobsOf, type Job } from '../maven/jobs.js';
import type { Scope } from '../maven/reactor.js';
import type { Result } from '../model/result.js';
import type { StreamedFile } from '../model/source.js';
import { NOTHING_DONE } from '../model/summary.js';
import type { Setup } from '../model/task.js';
import { runGraph } from '../system/graph.js';
import { byCodeUnit } from '../system/paths.js';
import { createLogger } from './logger.js';
import { failureOf, runBuild, type SettledBuild } from './run-build.js';

const idle = (): SettledBuild => ({ built: { result: resultOf(NOTHING_DONE), messages: [] } });

/** Builds the modules below a pom, independent ones at the same time. None starts after a failure. Never rejects. */
export async function buildPom(user: Setup, pom: string, scope: Scope): Promise<SettledBuild> {
  const buildJob = async (job: Job): Promise<SettledBuild> => {
    const setup = setUpJob(job, user);
    if (!job.isIdle(setup.config)) return runJob(job, setup);
    job.checkOtherSteps();
    return idle();
  };
  try {
    const endings = await runGraph(
      await jobsOf(user, pom, scope),
      jobLimit(user.config, []),
      (job) => buildJob(job).catch(failureOf),
      ({ built }) => !built.result.failed,
    );
    const result = endings.map(({ built }) => built.result).reduce(merge, idle().built.result);
    const messages = endings.flatMap(({ built }) => built.messages);
    return { built: { result, messages }, error: endings.find(({ error }) => error)?.error };
  } catch (error) {
    return failureOf(error);
  }
}

/**
 * Asks Maven while a stream is read, and tells `onKnown` of the full options. Returns the build for the stream's end,
 * which never rejects.
 */
export function streamWithPom(
  user: Setup,
  pom: string,
  scope: Scope,
  onKnown: (setup: Setup) => void,
): (streamed: readonly StreamedFile[]) => Promise<SettledBuild> {
  const asking = jobOfStream(user, pom, scope);
  // The build reports a failure.
  asking.then((job) => job && onKnown(setUpJob(job, user))).catch(() => undefined);
  return async (streamed) => {
    try {
      const job = await asking;
      // Set up anew, as the stream's earlier plugins may have generated sources since.
      return job ? await runJob(job, setUpJob(job, user), streamed) : idle();
    } catch (error) {
      return failureOf(error);
    }
  };
}

function setUpJob(job: Job, user: Setup): Setup {
  const config = job.configure(user.log);
  return {
    config,
    log: job.label === undefined ? user.log : createLogger(config, job.label),
    toolchain: config.javaHome === user.config.javaHome ? user.toolchain : createToolchain(config, user.warm),
    warm: user.warm,
  };
}

function runJob(job: Job, setup: Setup, streamed?: readonly StreamedFile[]): Promise<SettledBuild> {
  job.checkOtherSteps();
  job.checkSources(streamed);
  return runBuild(setup, streamed, job.advice);
}

const merge = (a: Result, b: Result): Result => ({
  updated: !a.failed && !b.failed && (a.updated || b.updated),
  failed: a.failed || b.failed,
  compiled: [...a.compiled, ...b.compiled].sort(byCodeUnit),
  restored: [...a.restored, ...b.restored].sort(byCodeUnit),
  written: [...a.written, ...b.written].sort(byCodeUnit),
  added: [...a.added, ...b.added].sort(byCodeUnit),
  changed: [...a.changed, ...b.changed].sort(byCodeUnit),
  removed: [...a.removed, ...b.removed].sort(byCodeUnit),
  diagnostics: [...a.diagnostics, ...b.diagnostics],
});
