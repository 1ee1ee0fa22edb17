import { extentOf, type BuildCache, type CachedBuild, type FinishedBuild, type Search } from '../model/cached-build.js';
import type { Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import type { CacheSettings } from '../options/build-cache.js';
import { messageOf } from '../system/errors.js';
import { decodeEntry, encodeEntry } from './entry.js';
import { folderStorage } from './folder.js';
import { fromEntry } from './from-entry.js';
import { buildKey, portableInputs, recentKeys, sorted, taskKey, whyNoKey, type SourceHashes } from './keys.js';
import { Names } from './names.js';
import { decodeRecent, encodeRecent, nearest, sampleOf, type Candidate } from './recent.js';
import type { PortableInputs } from './schema.js';
import { serverStorage } from './server.js';
import { Backend } from './backend.js';
import { NotCacheable, sourcesOf, toEntry } from './to-entry.js';

// The start of dist/build-cache.cjs. A key only finds a build; whether that is right for this checkout is decided by
// the same planning as for the checkout's own last build.

/** A build is worth loading if it leaves at most this share of the batch to be compiled. */
const WORTH_LOADING = 0.75;

interface Shelves {
  readonly folder: Backend | undefined;
  /** The folder comes first. */
  readonly all: readonly Backend[];
}

/** A build's key, and what that is made of. */
interface Keyed {
  readonly key: string;
  readonly names: Names;
  readonly sources: SourceHashes;
  readonly inputs: PortableInputs;
}

/** The units of one project have the very same settings, and so learn of a fault from each other. */
const shelvesBySettings = new WeakMap<CacheSettings, Shelves>();

/** Undefined when this task cannot use the cache. */
export async function openCache(task: Task, settings: CacheSettings, survey: Survey): Promise<BuildCache | undefined> {
  const obstacle = await whyNoKey(task);
  if (obstacle !== undefined) return void task.log.warn(`The option "buildcache" is not used, as ${obstacle}.`);
  const folder = settings.folder && new Backend(folderStorage(settings.folder));
  const server = settings.server && new Backend(serverStorage(settings.server));
  const shelves = shelvesBySettings.get(settings) ?? { folder, all: [folder, server].filter((each) => !!each) };
  shelvesBySettings.set(settings, shelves);
  const names = new Names(task, survey, survey.inputs);
  return new TaskCache(task, survey, shelves, names, await taskKey(task, survey, names));
}

class TaskCache implements BuildCache {
  private readonly task: Task;
  private readonly survey: Survey;
  private readonly shelves: Shelves;
  private readonly names: Names;
  private readonly key: string;
  private readonly recentKeys: readonly string[];
  /** The keys of the builds that `find` has given. */
  private readonly tried = new Set<string>();
  /** The last entry that was found. It need not be packed again, or sent back. */
  private loaded: { readonly key: string; readonly bytes: Buffer; readonly shelf: Backend } | undefined;

  constructor(task: Task, survey: Survey, shelves: Shelves, names: Names, key: string) {
    this.task = task;
    this.survey = survey;
    this.shelves = shelves;
    this.names = names;
    this.key = key;
    this.recentKeys = recentKeys(key, task, survey, names);
  }

  async *find({ batchSize, inputsWithin }: Search): AsyncGenerator<CachedBuild> {
    const { survey, names } = this;
    const sources = sorted(survey.sources.map(({ path, info }) => [names.ofSource(path), info.hash]));
    const similar: [Candidate, Backend][] = [];
    for (const shelf of this.shelves.all) {
      // What processors read is part of the key, and only an earlier build can tell what that is.
      const near = await this.nearestOn(shelf, sources);
      const implicit = near?.reach.implicit.filter((name) => name.endsWith('.java')).map((name) => names.fileOf(name));
      const inputs = near && implicit ? await inputsWithin({ ...near.reach, implicit }) : survey.inputs;
      const key = buildKey(this.key, sources, portableInputs(inputs, names));
      yield* this.load(shelf, key);
      if (near && near.key !== key && near.lacking <= (near.reach.isUntracked ? 0 : batchSize * WORTH_LOADING))
        similar.push([near, shelf]);
    }
    for (const [{ key }, shelf] of similar.sort(([a], [b]) => a.lacking - b.lacking)) yield* this.load(shelf, key);
  }

  async store(build: FinishedBuild): Promise<void> {
    const shelves = this.shelves.all.filter(({ takesEntries }) => takesEntries);
    try {
      if (shelves.length > 0) await this.storeOn(shelves, build, this.keysOf(build));
    } catch (error) {
      const level = error instanceof NotCacheable ? 'info' : 'warn';
      this.task.log[level](`Not stored in the build cache, as ${messageOf(error)}`);
    }
  }

  async keep(build: FinishedBuild): Promise<void> {
    const [{ folder }, { log }] = [this.shelves, this.task];
    if (!folder?.takesEntries) return;
    const keys = this.keysOf(build);
    try {
      if (!(await folder.load(keys.key, () => true, log))) await this.storeOn([folder], build, keys);
    } catch (error) {
      log.debug(`The last build is not kept in the build cache, as ${messageOf(error)}`);
    }
  }

  private async nearestOn(shelf: Backend, sources: SourceHashes): Promise<Candidate | undefined> {
    for (const key of this.recentKeys) {
      const near = nearest((await shelf.load(key, decodeRecent, this.task.log)) ?? [], sources);
      if (near && near.lacking < sources.length) return near;
    }
    return undefined;
  }

  private async *load(shelf: Backend, key: string): AsyncGenerator<CachedBuild> {
    if (this.tried.has(key)) return;
    const { task, survey, names } = this;
    const decode = (bytes: Buffer): { build: CachedBuild; bytes: Buffer } => {
      const entry = decodeEntry(bytes);
      if (entry.manifest.key !== key || entry.manifest.task !== this.key) throw new Error('it is of another build');
      return { build: fromEntry(entry, task, survey, names), bytes };
    };
    const found = await shelf.load(key, decode, task.log);
    task.log.debug(`The build cache ${shelf.storage.name} ${found ? 'has' : 'lacks'} ${key}`);
    if (!found) return;
    this.tried.add(key);
    this.loaded = { key, bytes: found.bytes, shelf };
    yield found.build;
    // The build asks for more, so this entry was of no use, and is to be replaced.
    this.loaded = undefined;
  }

  /** An earlier build may have had other jars, and so needs names of its own. */
  private keysOf({ state }: FinishedBuild): Keyed {
    const names = new Names(this.task, this.survey, state.inputs);
    const [sources, inputs] = [sourcesOf(state, names), portableInputs(state.inputs, names)];
    return { key: buildKey(this.key, sources, inputs), names, sources, inputs };
  }

  private async storeOn(shelves: readonly Backend[], build: FinishedBuild, keyed: Keyed): Promise<void> {
    const [{ task }, { key, names, sources, inputs }] = [this, keyed];
    const loaded = this.loaded?.key === key ? this.loaded : undefined;
    const bytes = loaded?.bytes ?? encodeEntry(toEntry(task, build, names, { key, task: this.key, inputs }));
    const { implicit, ...reach } = extentOf(build.state);
    const recent = { key, ...sampleOf(sources), reach: { ...reach, implicit: implicit.map((file) => names.of(file)) } };

    for (const shelf of shelves.filter((each) => each !== loaded?.shelf)) {
      if (!(await shelf.save(key, bytes, task.log))) continue;
      task.log.debug(`Stored ${bytes.length} bytes as ${key} in the build cache ${shelf.storage.name}`);
      for (const list of this.recentKeys)
        await shelf.save(list, encodeRecent(recent, (await shelf.load(list, decodeRecent, task.log)) ?? []), task.log);
    }
  }
}
