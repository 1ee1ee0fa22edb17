import { mkdirSync, readFileSync } from 'node:fs';
import { buildByDependencies } from './by-dependencies.js';
import type { Context, Work } from '../model/task.js';
import { sourceExtensions } from '../compilers/load-adapter.js';
import { valueOf, withFilesRead } from '../compilers/raw-arguments.js';
import { resolveSettings } from '../compilers/paths.js';
import { isJavac, type Config } from '../options/config.js';
import { BuildError } from '../system/errors.js';
import { inTurn, withLock } from '../system/lock.js';
import { byCodeUnit, isInside, nameUnder, unique } from '../system/paths.js';
import { statOf } from '../system/stat.js';
import { findJdk } from '../system/jdk.js';
import { count, type Logger } from '../model/log.js';
import { storeFor } from '../state/store.js';
import type { Message, Result } from '../model/result.js';
import { declaredRoots } from '../survey/sources/roots.js';
import { createSelection } from '../survey/sources/selection.js';
import type { StreamedFile } from '../model/source.js';
import { buildByTimestamps } from './by-timestamps.js';

export interface Built {
  readonly result: Result;
  readonly messages: readonly Message[];
  /** For a stream: the files to emit, sorted, and the folder that their names start from. */
  readonly files: readonly { name: string; contents: Buffer }[];
  readonly base: string;
}

/** One build, of a stream's sources or else of those under `srcdir`. Throws for any fault but a compile error. */
export async function build(config: Config, log: Logger, streamed?: readonly StreamedFile[]): Promise<Built> {
  const context = await prepare(config, log, streamed);
  return exclusively(context, async () => {
    const started = performance.now();
    const work = await (config.incremental === 'dependencies'
      ? buildByDependencies(context)
      : buildByTimestamps(context));
    report(work, context, performance.now() - started);
    return {
      result: resultOf(work),
      messages: work.messages,
      files: streamed ? filesToEmit(work, context) : [],
      base: context.store.root,
    };
  });
}

async function prepare(config: Config, log: Logger, streamed: readonly StreamedFile[] | undefined): Promise<Context> {
  if (config.executable === undefined && isJavac(config.compiler)) await findJdk(config);
  const settings = await resolveSettings(config, log);
  const search = {
    config,
    streamed,
    roots: await declaredRoots(config),
    selection: createSelection(config),
    extensions: await sourceExtensions(config.compiler),
    encoding: valueOf(withFilesRead(settings.compilerargs, config.basedir), '-encoding') ?? config.encoding,
  };
  if (config.destdir !== undefined) {
    if (statOf(config.destdir)?.isFile())
      throw new BuildError(`The option "destdir" names ${config.destdir}, which is a file.`);
    mkdirSync(config.destdir, { recursive: true });
  }
  const store = storeFor(config, streamed && unique(streamed.map(({ base }) => base)).sort());
  return { config, log, settings, search, store };
}

/** Builds into one folder take turns. Across processes that takes a lock in the cache, which not every build has. */
function exclusively<T>({ config, store, log }: Context, work: () => Promise<T>): Promise<T> {
  const onWait = (): void => log.info(`Waiting for another build of ${store.root}`);
  return inTurn(store.root, () =>
    config.incremental === 'dependencies' || store.isPrivate ? withLock(store.folder, work, onWait) : work(),
  );
}

function report(
  { failed, compiled, total, removed, messages }: Work,
  { config, log }: Context,
  milliseconds: number,
): void {
  if (config.listfiles) for (const [file, reason] of compiled) log.list(`${file} (${reason})`);
  if (failed) return;
  log.messages(messages);
  const removal = removed.length > 0 ? ` and removed ${count(removed.length, 'output')}` : '';
  log.info(`Compiled ${compiled.size} of ${count(total, 'source')}${removal} in ${Math.round(milliseconds)} ms`);
}

function resultOf({ failed, compiled, written, removed, messages }: Work): Result {
  return {
    updated: !failed && compiled.size > 0,
    failed,
    compiled: [...compiled.keys()].sort(byCodeUnit),
    written: [...written].sort(byCodeUnit),
    removed: [...removed].sort(byCodeUnit),
    diagnostics: messages.flatMap(({ diagnostic }) => diagnostic ?? []),
  };
}

function filesToEmit(work: Work, { config, store, settings }: Context): Built['files'] {
  if (work.failed) return [];
  const wantsAll = (config.emit ?? (config.destdir === undefined ? 'all' : 'compiled')) === 'all';
  const isHeader = (file: string): boolean =>
    file.endsWith('.h') && isInside(file, settings.nativeheaderdir ?? store.folder);
  return unique(wantsAll ? work.allOutputs() : work.fresh)
    .filter((file) => isInside(file, store.root) && !file.endsWith('.java') && !isHeader(file))
    .map((file) => ({ name: nameUnder(file, store.root), contents: readFileSync(file) }))
    .sort((a, b) => byCodeUnit(a.name, b.name));
}
