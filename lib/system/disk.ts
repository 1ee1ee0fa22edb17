import type { Stats } from 'node:fs';
import { statOf } from './stat.js';
import { entriesOf, type FolderEntry } from './walk.js';
import type { WarmState } from './warm-state.js';

/** Coarser than any file system's clock. */
const TICK_MS = 2100;

const MAX_LISTINGS = 5000;

/** Keeps the last listing of each folder. A folder is always read again, but its paths need not be made and hashed anew. */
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

/** One look at the disk: each folder is listed, and each entry of a path is looked up, only once. */
export class Disk {
  private readonly listings = new Map<string, readonly FolderEntry[]>();
  private readonly filtered = new Map<readonly FolderEntry[], readonly FolderEntry[]>();
  private readonly stats: Map<string, Stats | undefined>;
  private readonly warm: WarmState;
  private readonly earlier: Disk | undefined;
  private readonly startedAt = Date.now();

  /** `stats` are those that have just been taken. */
  constructor(warm: WarmState, stats: Iterable<[string, Stats | undefined]> = [], earlier?: Disk) {
    this.warm = warm;
    this.stats = new Map(stats);
    this.earlier = earlier;
  }

  stat(file: string): Stats | undefined {
    if (!this.stats.has(file)) this.stats.set(file, statOf(file));
    return this.stats.get(file);
  }

  /** An arrow function, as `walk` is handed it. */
  readonly list = (folder: string): readonly FolderEntry[] => {
    const entries =
      this.listings.get(folder) ?? this.earlier?.ifUntouched(folder) ?? this.warm.get(Listings).read(folder);
    this.listings.set(folder, entries);
    return entries;
  };

  /** A listing, less the build's own files. What was its own at the first look is not asked about at the second. */
  listOthers(folder: string, isOwn: (file: string) => boolean): readonly FolderEntry[] {
    const all = this.list(folder);
    const others =
      this.filtered.get(all) ?? (this.earlier?.filtered.get(all) ?? all).filter(({ path }) => !isOwn(path));
    this.filtered.set(all, others);
    return others;
  }

  /** A second look in the same build. It lists only the folders whose times show a change since the first. */
  again(): Disk {
    return new Disk(this.warm, [], this);
  }

  private ifUntouched(folder: string): readonly FolderEntry[] | undefined {
    const entries = this.listings.get(folder);
    return entries && (statOf(folder)?.ctimeMs ?? Infinity) < this.startedAt - TICK_MS ? entries : undefined;
  }
}
