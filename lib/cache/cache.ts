import { extentOf } from '../model/cached-build.js';
import type { BuildCache, CachedBuild, FinishedBuild, InputExtent, CacheQuery } from '../model/cached-build.js';
import type { Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import type { CacheSettings } from '../options/build-cache.js';
import { messageOf } from '../system/errors.js';
import { decodeEntry, encodeEntry } from './entry.js';
import { folderStorage } from './folder.js';
import { fromEntry } from './from-entry.js';
import { buildKey, portableInputs, recentKeys, sorted, taskKey, whyNoKey, type SourceHashes } from './keys.js';
import { Names } from './names.js';
import { decodeRecent, encodeRecent, nearest, sampleOf, withoutOutputs, type Candidate } from './recent.js';
import type { PortableInputs, RecentBuild } from './schema.js';
import { serverStorage } from './server.js';
import { Backend } from './backend.js';
import { NotCacheable, sourcesOf, toEntry } from './to-entry.js';

// This file is the entry point of dist/build-cache.cjs. A key only finds a build. Whether that build is right for this
// checkout is decided by the same planning as for the checkout's own previous build.

/** A similar build is worth loading if it leaves at most this fraction of the batch to be compiled. */
const WORTH_LOADING = 0.75;

interface Backends {
  readonly folder: Backend | undefined;
  /** Every backend that is configured, with the folder first. */
  readonly all: readonly Backend[];
}

/** A build's key, with the values that it was computed from. */
interface KeyedBuild {
  readonly key: string;
  readonly names: Names;
  readonly sources: SourceHashes;
  readonly inputs: PortableInputs;
}

/** A build's entry, ready to be saved. */
interface PackedBuild {
  readonly bytes: Buffer;
  /** What the lists of recent builds are to say of it. */
  readonly recent: RecentBuild;
  /** The backend from which this very entry was loaded, if it was. */
  readonly origin: Backend | undefined;
}

/** The units of one project have the same settings object. They use the same backends, so a fault is met only once. */
const backendsBySettings = new WeakMap<CacheSettings, Backends>();

/** Opens the build cache for a task. Warns and returns undefined if the task cannot use it. */
export async function openCache(task: Task, settings: CacheSettings, survey: Survey): Promise<BuildCache | undefined> {
  const obstacle = await whyNoKey(task);
  if (obstacle !== undefined) {
    task.log.warn(`The option "buildcache" is not used, as ${obstacle}.`);
    return undefined;
  }
  const folder = settings.folder && new Backend(folderStorage(settings.folder));
  const server = settings.server && new Backend(serverStorage(settings.server));
  const backends = backendsBySettings.get(settings) ?? { folder, all: [folder, server].filter((backend) => !!backend) };
  backendsBySettings.set(settings, backends);
  const names = new Names(task, survey, survey.inputs);
  return new TaskCache(task, survey, backends, names, await taskKey(task, survey, names));
}

class TaskCache implements BuildCache {
  private readonly recentKeys: readonly string[];
  /** The keys of the builds that `find` has already yielded. */
  private readonly triedKeys = new Set<string>();
  /**
   * The entry that `find` yielded last. Storing the same build need not pack it again, or send it back to its backend.
   */
  private loaded: { readonly key: string; readonly bytes: Buffer; readonly backend: Backend } | undefined;

  constructor(
    private readonly task: Task,
    private readonly survey: Survey,
    private readonly backends: Backends,
    private readonly names: Names,
    private readonly key: string,
  ) {
    this.recentKeys = recentKeys(key, task, survey, names);
  }

  async *find({ batchSize, inputsWithin }: CacheQuery): AsyncGenerator<CachedBuild> {
    const { survey, names } = this;
    const sources = sorted(survey.sources.map(({ path, info }) => [names.ofSource(path), info.hash]));
    const similar: [Candidate, Backend][] = [];
    for (const backend of this.backends.all) {
      // The files that processors read are part of the key, and only an earlier build can tell which those are.
      const candidate = await this.nearestOn(backend, sources);
      const inputs = candidate ? await inputsWithin(extentIn(candidate, names)) : survey.inputs;
      const key = buildKey(this.key, sources, portableInputs(inputs, names));
      yield* this.load(backend, key);
      if (candidate && candidate.key !== key && isWorthLoading(candidate, batchSize))
        similar.push([candidate, backend]);
    }
    similar.sort(([a], [b]) => a.missingSources - b.missingSources);
    for (const [{ key }, backend] of similar) yield* this.load(backend, key);
  }

  pack(build: FinishedBuild): (() => Promise<void>) | undefined {
    const backends = this.backends.all.filter(({ takesEntries }) => takesEntries);
    const report = (error: unknown): undefined => {
      const level = error instanceof NotCacheable ? 'info' : 'warn';
      this.task.log[level](`Not stored in the build cache, as ${messageOf(error)}`);
    };
    if (backends.length === 0) return undefined;
    try {
      const packed = this.packBuild(build, this.keyBuild(build));
      return () => this.storeOn(backends, packed).catch(report);
    } catch (error) {
      return report(error);
    }
  }

  async storePrevious(build: FinishedBuild): Promise<void> {
    const { folder } = this.backends;
    const { log } = this.task;
    if (!folder?.takesEntries) return;
    const keyed = this.keyBuild(build);
    try {
      if (!(await folder.load(keyed.key, () => true, log))) await this.storeOn([folder], this.packBuild(build, keyed));
    } catch (error) {
      log.debug(`The last build is not kept in the build cache, as ${messageOf(error)}`);
    }
  }

  /**
   * Returns the most similar build from the first list of recent builds that has any source in common with this one.
   */
  private async nearestOn(backend: Backend, sources: SourceHashes): Promise<Candidate | undefined> {
    for (const key of this.recentKeys) {
      const candidate = nearest((await backend.load(key, decodeRecent, this.task.log)) ?? [], sources);
      if (candidate && candidate.missingSources < sources.length) return candidate;
    }
    return undefined;
  }

  /** Yields the build under a key, if the backend has it and it has not been tried yet. */
  private async *load(backend: Backend, key: string): AsyncGenerator<CachedBuild> {
    if (this.triedKeys.has(key)) return;
    const { task, survey, names } = this;
    const decode = (bytes: Buffer): { build: CachedBuild; bytes: Buffer } => {
      const entry = decodeEntry(bytes);
      if (entry.manifest.key !== key || entry.manifest.task !== this.key) throw new Error('it is of another build');
      return { build: fromEntry(entry, task, survey, names), bytes };
    };
    const cached = await backend.load(key, decode, task.log);
    task.log.debug(`The build cache ${backend.storage.name} ${cached ? 'has' : 'lacks'} ${key}`);
    if (!cached) return;
    this.triedKeys.add(key);
    this.loaded = { key, bytes: cached.bytes, backend };
    yield cached.build;
    // The caller asks for another build, so this entry was of no use and must be replaced.
    this.loaded = undefined;
  }

  /** Computes a build's key. An earlier build may have had other jars, so the names are made anew from its inputs. */
  private keyBuild({ state }: FinishedBuild): KeyedBuild {
    const names = new Names(this.task, this.survey, state.inputs);
    const sources = sourcesOf(state, names);
    const inputs = portableInputs(state.inputs, names);
    return { key: buildKey(this.key, sources, inputs), names, sources, inputs };
  }

  private packBuild(build: FinishedBuild, { key, names, sources, inputs }: KeyedBuild): PackedBuild {
    const loaded = this.loaded?.key === key ? this.loaded : undefined;
    const bytes = loaded?.bytes ?? encodeEntry(toEntry(this.task, build, names, { key, task: this.key, inputs }));
    const { implicit, ...extent } = extentOf(build.state);
    const processing = extent.processing && withoutOutputs(extent.processing);
    const reach = { ...extent, processing, implicit: implicit.map((file) => names.of(file)) };
    return { bytes, recent: { key, ...sampleOf(sources), reach }, origin: loaded?.backend };
  }

  /** Saves a build on each backend but the one that it came from, and adds it to the lists of recent builds there. */
  private async storeOn(backends: readonly Backend[], { bytes, recent, origin }: PackedBuild): Promise<void> {
    const { task } = this;
    const { key } = recent;
    for (const backend of backends) {
      if (backend === origin || !(await backend.save(key, bytes, task.log))) continue;
      task.log.debug(`Stored ${bytes.length} bytes as ${key} in the build cache ${backend.storage.name}`);
      for (const listKey of this.recentKeys) {
        const earlier = (await backend.load(listKey, decodeRecent, task.log)) ?? [];
        await backend.save(listKey, encodeRecent(recent, earlier), task.log);
      }
    }
  }
}

/** Returns the input extent of a recent build, in this checkout's paths. */
function extentIn({ reach }: Candidate, names: Names): InputExtent {
  const implicit = reach.implicit.filter((name) => name.endsWith('.java')).map((name) => names.fileOf(name));
  return { ...reach, implicit };
}

/** Returns whether a similar build would save enough work. After an untracked one, any change compiles everything. */
const isWorthLoading = ({ missingSources, reach }: Candidate, batchSize: number): boolean =>
  missingSources <= (reach.isUntracked ? 0 : batchSize * WORTH_LOADING);
