import type { Stats } from 'node:fs';
import { COARSE_TICK_MS } from './stamp.js';
import { statOf } from './stat.js';
import { entriesOf, type FolderEntry } from './walk.js';
import type { WarmState } from './warm-state.js';

/** The most folder listings that are kept between builds. When one more is needed, all are dropped. */
const MAX_LISTINGS = 5000;

/**
 * Keeps the last listing of each folder between builds. A folder is always read again, but if it has the same entries,
 * their path strings need not be built and hashed again.
 */
class Listings {
  private readonly byFolder = new Map<string, readonly FolderEntry[]>();

  read(folder: string): readonly FolderEntry[] {
    const earlier = this.byFolder.get(folder);
    const entries = entriesOf(folder, earlier);
    if (!earlier && this.byFolder.size >= MAX_LISTINGS) this.byFolder.clear();
    this.byFolder.set(folder, entries);
    return entries;
  }
}

/** One look at the disk during a build. It lists each folder and stats each path only once, and repeats the answer. */
export class Disk {
  private readonly listings = new Map<string, readonly FolderEntry[]>();
  /** The results of `listOthers`, by the whole listing that each was filtered from. */
  private readonly filtered = new Map<readonly FolderEntry[], readonly FolderEntry[]>();
  private readonly stats: Map<string, Stats | undefined>;
  private readonly startedAt = Date.now();

  /**
   * `stats` holds the results of stat calls that the caller has just made, so that they are not repeated. `firstLook`
   * is the first look of the same build, when this is the second.
   */
  constructor(
    private readonly warm: WarmState,
    stats: Iterable<[string, Stats | undefined]> = [],
    private readonly firstLook?: Disk,
  ) {
    this.stats = new Map(stats);
  }

  /** Returns a path's stats, or undefined if nothing is there. */
  stat(file: string): Stats | undefined {
    if (!this.stats.has(file)) this.stats.set(file, statOf(file));
    return this.stats.get(file);
  }

  /** Returns a folder's entries. This is an arrow function so that it can be passed to `walk`. */
  readonly list = (folder: string): readonly FolderEntry[] => {
    const entries =
      this.listings.get(folder) ?? this.firstLook?.listingIfUnchanged(folder) ?? this.warm.get(Listings).read(folder);
    this.listings.set(folder, entries);
    return entries;
  };

  /**
   * Returns a folder's entries without the build's own files. While the listing is unchanged, an entry that `isOwn`
   * excluded in the first look stays excluded in the second, and is not tested again.
   */
  listOthers(folder: string, isOwn: (file: string) => boolean): readonly FolderEntry[] {
    const all = this.list(folder);
    const others =
      this.filtered.get(all) ?? (this.firstLook?.filtered.get(all) ?? all).filter(({ path }) => !isOwn(path));
    this.filtered.set(all, others);
    return others;
  }

  /** Starts a second look in the same build, which lists only the folders whose times show a change since this one. */
  secondLook(): Disk {
    return new Disk(this.warm, [], this);
  }

  /** Returns this look's listing of a folder, if the folder's ctime proves that it has not changed since. */
  private listingIfUnchanged(folder: string): readonly FolderEntry[] | undefined {
    const entries = this.listings.get(folder);
    const stats = entries && statOf(folder);
    return stats && stats.ctimeMs < this.startedAt - COARSE_TICK_MS ? entries : undefined;
  }
}
