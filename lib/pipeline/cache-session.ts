import { mkdtempSync } from 'node:fs';
import path from 'node:path';
import type * as cacheModule from '../cache/cache.js';
import type { BuildCache, CachedBuild } from '../model/cached-build.js';
import { batchOf, needsCompiler, type Plan } from '../model/plan.js';
import { isEqual } from '../model/state.js';
import type { Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import type { CacheSettings } from '../options/build-cache.js';
import { readFinishedBuild } from '../state/state-files.js';
import { inputsWithin, surveyAgainstCachedBuild } from '../survey/cached.js';
import { messageOf } from '../system/errors.js';
import { loadPackage } from '../system/load-package.js';
import { Queues } from '../system/queues.js';
import { compileInRounds, planFor, type LastRound } from './rounds.js';

// A batch is large if it holds every source, or has at least this many sources and this fraction of all. A smaller one is
// as quick to compile as to restore.
const LARGE_BATCH = 20;
const LARGE_FRACTION = 0.1;

/** Decides when one build turns to the build cache, whose code is loaded only then. */
export class CacheSession {
  private isOpened = false;
  private cache: BuildCache | undefined;

  constructor(
    private readonly task: Task,
    private readonly settings: CacheSettings,
  ) {}

  /** Compiles as usual, but asks the cache before the first large batch. */
  async restoreOrCompile(survey: Survey, first: Plan, scratch: string): Promise<LastRound> {
    let fault: string | undefined;
    const last = await compileInRounds(this.task, survey, first, scratch, async (plan) => {
      const total = survey.sources.length;
      const { size } = batchOf(plan, survey.sources);
      const isLarge = size >= Math.min(total, Math.max(LARGE_BATCH, total * LARGE_FRACTION));
      if (this.isOpened || !(isLarge || this.settings.server?.push)) return undefined;
      try {
        await this.open(survey);
        if (isLarge && plan === first) await this.keepPreviousBuild(survey);
        // A batch that has grown began from this checkout's previous build, which is near enough. A size of 0 then
        // accepts only a cached build that leaves nothing to compile.
        return await this.restore(survey, plan === first ? size : 0, scratch);
      } catch (error) {
        fault = messageOf(error);
        return undefined;
      }
    });
    // A fault of the JVM or the disk has stopped the ordinary compile too. One that did not is the cache's.
    if (fault !== undefined) this.task.log.warn(`Nothing is restored from the build cache: ${fault}`);
    return last;
  }

  /**
   * Reads the outputs of a build that has passed, if it opened the cache, and begins to store them. Only the reading needs
   * the lock. The returned promise resolves when the build is stored, and never rejects.
   */
  startStoring(): Promise<void> | undefined {
    const { store, warm } = this.task;
    if (!this.cache) return undefined;
    const finished = readFinishedBuild(store);
    const save = finished && this.cache.pack(finished);
    // The queue keeps one task's uploads in order, and lets the owner of the warm state wait for them.
    return save && warm.get(Queues).run(`${store.root} to the build cache`, save);
  }

  private async open(survey: Survey): Promise<void> {
    this.isOpened = true;
    const { openCache } = loadPackage<typeof cacheModule>('./build-cache.cjs');
    this.cache = await openCache(this.task, this.settings, survey);
  }

  /**
   * Stores the previous build before a large change replaces it. Small edits are not stored as they are made, so this
   * is how a branch gets into the cache when the user leaves it.
   */
  private async keepPreviousBuild({ history, inputs }: Survey): Promise<void> {
    if (history.kind === 'changed' && isEqual(history.state.inputs.settings, inputs.settings))
      await this.cache?.storePrevious({ state: history.state, facts: history.facts.stored });
  }

  /** Finishes the build from the first cached build that is of use. Returns undefined if none is. */
  private async restore(survey: Survey, batchSize: number, scratch: string): Promise<LastRound | undefined> {
    const { task, cache } = this;
    if (!cache) return undefined;
    for await (const cached of cache.find({ batchSize, inputsWithin: inputsWithin.bind(null, task, survey) })) {
      const last = await this.startFrom(cached, survey, batchSize, scratch);
      if (!last) continue;
      const restored = survey.sources.map((source) => source.path).filter((file) => !last.compilation?.batch.has(file));
      return { ...last, restored };
    }
    return undefined;
  }

  /**
   * Builds with a cached build as the previous one. Returns undefined if that saves no work, if its outputs cannot be
   * used here, or if the compile fails in a way that the entry could have caused.
   */
  private async startFrom(
    cached: CachedBuild,
    localSurvey: Survey,
    batchSize: number,
    scratch: string,
  ): Promise<LastRound | undefined> {
    const { task } = this;
    const compared = await surveyAgainstCachedBuild(task, localSurvey, cached);
    const plan = planFor(task, compared);
    if (plan.kind === 'full') task.log.debug(`Passed over a build from the build cache: ${plan.reason}`);
    if (plan.kind === 'full' || (needsCompiler(plan) && plan.batch.size >= batchSize)) return undefined;
    const folder = mkdtempSync(path.join(scratch, 'cached-'));
    const previousOutputs = cached.prepareOutputs(path.join(folder, 'outputs'), needsCompiler(plan));
    if (!previousOutputs) return undefined;
    const survey = { ...compared, previousOutputs };
    if (!needsCompiler(plan)) return { survey, plan };

    const last = await compileInRounds(task, survey, plan, folder);
    const { success, messages = [] } = last.compilation ?? {};
    // Any other error could stem from the entry, and the cache must never fail a build.
    const isConclusive = success || last.plan.kind === 'full' || messages.some(({ isSyntaxError }) => isSyntaxError);
    return isConclusive ? last : undefined;
  }
}
