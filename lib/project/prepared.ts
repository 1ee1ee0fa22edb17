import { mkdirSync } from 'node:fs';
import path from 'node:path';
import type { KnownRoots, Project, SourceSet, Subproject } from '../model/project.js';
import type { Stamp } from '../model/stamp.js';
import type { ResourceFolder } from '../model/steps.js';
import type { Setup } from '../model/task.js';
import { ignoreInGit } from '../state/cachedir.js';
import { CheckedFiles, withHeader, withoutHeader } from '../state/checked-file.js';
import { relativeName } from '../state/portable.js';
import { keyOf } from '../system/hash.js';
import { withLock } from '../system/lock.js';
import { Queues } from '../system/queues.js';

// A source set's record says which steps have run for it, and which files were copied. Its paths are relative to the
// subproject's folder, so that a copy of the project never removes the original's files. If the record is lost, all steps
// are run again, and no file is removed.

const VERSION = 1;

/** Stamps by the path of their file. */
export type StampTable = Readonly<Record<string, Stamp>>;

/** What is known of the last run of a generator. */
export interface StepRecord {
  /** A key for its settings. */
  readonly settings: string;
  /** The step's own `settings`, with which it added the roots. */
  readonly stepSettings: string;
  readonly inputs: StampTable;
  readonly outputs: readonly string[];
  readonly roots: readonly string[];
  readonly resources: readonly ResourceFolder[];
  /** When the last run that passed came to its end. */
  readonly finishedAt: number;
  /** When a run began that failed or was killed. It is undefined after one that passed. */
  readonly unfinishedSince?: number;
}

/** How a generator's inputs were when the user last ran it, which the time of its newest output identifies. */
export interface SeenStep extends Pick<StepRecord, 'stepSettings' | 'inputs'> {
  readonly outputTime: number;
}

/** What is known of a file that was copied, or that the tool filtered. */
export interface CopyRecord {
  readonly sources: StampTable;
  /** A key for all else that decided its contents. */
  readonly key: string;
  /** The environment variables that are part of `key`. */
  readonly variables: readonly string[];
  readonly stamp: Stamp;
}

/** Copies by the path that they were written to. */
export type CopyTable = Readonly<Record<string, CopyRecord>>;

/** The record of one source set. */
export interface Prepared {
  /** The generators that we have had the tool run, and those that the user has run, by their ids. */
  readonly steps: Readonly<Record<string, StepRecord>>;
  readonly seen: Readonly<Record<string, SeenStep>>;
  /** The copies, in groups that are each kept current as a whole. */
  readonly copies: Readonly<Record<string, CopyTable>>;
}

const NOTHING_PREPARED: Prepared = { steps: {}, seen: {}, copies: {} };

class PreparedFiles extends CheckedFiles<Prepared> {}

/** The record of one source set, in `cachedir`. */
export class PreparedStore {
  /** The folder of the record, which has room for other files of the source set. */
  readonly folder: string;
  private readonly file: string;
  private readonly base: string;

  constructor(
    { subproject, scope, name }: SourceSet,
    private readonly setup: Setup,
  ) {
    const { cachedir } = setup.config;
    this.base = subproject.folder;
    this.folder = path.join(cachedir, 'prepared', keyOf([relativeName(subproject.buildFile, cachedir), name ?? scope]));
    this.file = path.join(this.folder, 'record');
  }

  read(): Prepared {
    const stored = this.setup.warm.get(PreparedFiles).read(this.file, (bytes) => {
      const { version, body } = withoutHeader(bytes) ?? {};
      if (version !== VERSION) return undefined;
      return mapPaths(JSON.parse(String(body)) as Prepared, (name) => path.resolve(this.base, name));
    });
    return stored ?? NOTHING_PREPARED;
  }

  /** Replaces some tables of the record. The caller holds the lock. */
  update(change: (prepared: Prepared) => Partial<Prepared>): void {
    const prepared = this.read();
    const next = { ...prepared, ...change(prepared) };
    const json = JSON.stringify(mapPaths(next, (file) => relativeName(file, this.base)));
    this.setup.warm.get(PreparedFiles).write(this.file, next, withHeader(VERSION, Buffer.from(json)));
  }

  /** Runs `work` while no other task or process prepares this source set. */
  locked<T>(work: () => Promise<T> | T): Promise<T> {
    const { config, log, warm } = this.setup;
    mkdirSync(this.folder, { recursive: true });
    ignoreInGit(config);
    const onWait = (): void => log.info('Waiting for another build to prepare these sources');
    return warm.get(Queues).run(this.folder, () => withLock(this.folder, async () => work(), onWait));
  }
}

/** Returns the roots that the generators of a subproject added when they last ran with their present settings. */
export function knownRootsOf(subproject: Subproject, project: Project, setup: Setup): KnownRoots {
  const sets = project.sourceSets.filter((set) => set.subproject === subproject && set.steps.length > 0);
  const tables = sets.map((set) => new PreparedStore(set, setup).read().steps);
  return ({ id, settings }) =>
    tables.map((steps) => steps[id]).find((record) => record?.stepSettings === settings)?.roots;
}

/** Returns a table with each value replaced, and each key too if `mapKey` is passed. */
function mapTable<Value>(
  table: Readonly<Record<string, Value>>,
  mapValue: (value: Value) => Value,
  mapKey = (key: string): string => key,
): Record<string, Value> {
  return Object.fromEntries(Object.entries(table).map(([key, value]) => [mapKey(key), mapValue(value)]));
}

function mapPaths({ steps, seen, copies }: Prepared, map: (file: string) => string): Prepared {
  const mapStamps = (stamps: StampTable): StampTable => mapTable(stamps, (stamp) => stamp, map);
  return {
    steps: mapTable(steps, (step) => ({
      ...step,
      inputs: mapStamps(step.inputs),
      outputs: step.outputs.map((file) => map(file)),
      roots: step.roots.map((root) => map(root)),
      resources: step.resources.map((resource) => ({ ...resource, folder: map(resource.folder) })),
    })),
    seen: mapTable(seen, (step) => ({ ...step, inputs: mapStamps(step.inputs) })),
    copies: mapTable(copies, (table) =>
      mapTable(table, (copy) => ({ ...copy, sources: mapStamps(copy.sources) }), map),
    ),
  };
}
