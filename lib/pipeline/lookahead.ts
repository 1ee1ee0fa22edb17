import type { Stats } from 'node:fs';
import { warmUp } from '../compilers/adapters/modern.js';
import { hash } from '../system/hash.js';
import { mtimeOf } from '../model/stamp.js';
import { isInfoCurrent } from '../model/unchanged.js';
import { statOf } from '../system/stat.js';
import type { Setup } from '../model/task.js';
import { readState } from '../state/state-files.js';
import { lastBuildTime, storeFor } from '../state/store.js';
import type { SourceInfo, StreamedFile } from '../model/source.js';

/** A file that is dated further ahead of the clock than this has a wrong date, and was not just edited. */
const CLOCK_TOLERANCE_MS = 1000;

/**
 * Uses the previous build's state while gulp is still reading. It starts the JVM as soon as it sees a changed source,
 * and drops the contents of unchanged ones. It holds no lock, so it decides nothing about outputs.
 */
export class Lookahead {
  /** The previous build's sources that were untouched on disk when the stream began. */
  private untouched: Map<string, SourceInfo> | undefined;
  private lastBuild = 0;
  private wantsJvm = true;

  constructor(private readonly setup: Setup) {}

  /** Looks for edits in the previous build's sources. Call it before the sources are listed, which takes a while. */
  begin(): void {
    const { incremental, destdir } = this.setup.config;
    if (incremental === 'dependencies' && destdir !== undefined) this.untouched ??= this.findUntouched([]);
  }

  /**
   * Returns the source to keep for the build, without its contents if it is unchanged. `stats` come from the stream.
   */
  see(source: StreamedFile, stats: Stats | null): StreamedFile {
    if (this.setup.config.incremental !== 'dependencies') return source;
    this.untouched ??= this.findUntouched([source.base]);
    const info = this.untouched.get(source.path);
    if (stats && stats.mtimeMs > this.lastBuild) this.startJvm(stats);
    // Without contents there is no telling what an upstream plugin has done to the file since.
    const isUnchanged = info && stats && source.contents && isInfoCurrent(info, stats, source, hash(source.contents));
    return isUnchanged ? { path: source.path, base: source.base, recognised: info } : source;
  }

  private findUntouched(bases: readonly string[]): Map<string, SourceInfo> {
    const untouched = new Map<string, SourceInfo>();
    try {
      this.lastBuild = lastBuildTime(this.setup.config);
      // Without a destdir, the state depends on all the stream's globs, of which only one is known. A miss costs only time.
      readState(storeFor(this.setup, bases))?.state.records.forEach(({ info }, file) => {
        const stats = info?.stamp && statOf(file);
        if (!info?.stamp || !stats) return;
        // An edit can fall into the same tick of the file clock as the build.
        if (stats.mtimeMs !== mtimeOf(info.stamp) && stats.mtimeMs >= this.lastBuild) this.startJvm(stats);
        if (isInfoCurrent(info, stats)) untouched.set(file, info);
      });
    } catch {
      // Looking ahead is optional. The build itself meets the same fault, and reports it.
    }
    return untouched;
  }

  private startJvm({ mtimeMs }: Stats): void {
    // A future date would start a JVM on every run.
    const isPlausible = mtimeMs < Date.now() + CLOCK_TOLERANCE_MS;
    if (!this.wantsJvm || !isPlausible) return;
    this.wantsJvm = false;
    void startJvmEarly(this.setup);
  }
}

/** Starts the JVM ahead of the compile, if the build will want one of its own. Never rejects. */
export async function startJvmEarly(setup: Setup): Promise<void> {
  const { config } = setup;
  try {
    // A fresh checkout is probably restored from the build cache.
    if (config.buildcache && lastBuildTime(config) === 0) return;
    if (config.compiler.kind === 'modern' && !config.daemon) await warmUp(setup);
  } catch {
    // The build itself meets the same fault, and reports it.
  }
}
