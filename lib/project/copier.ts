import { chmodSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Logger } from '../model/log.js';
import { hashOf, type Stamp } from '../model/stamp.js';
import type { WriteEffect } from '../model/summary.js';
import { placeFile, removeOutputs } from '../publish/files.js';
import { warnOfHeldFile } from '../publish/warnings.js';
import { hashFile } from '../system/hash.js';
import { stampFile } from '../system/stamp.js';
import { isFile } from '../system/stat.js';
import type { CopyRecord, CopyTable, PreparedStore } from './prepared.js';

/** The files that were written and removed besides a compiler's own outputs. */
export interface FileChanges {
  readonly writes: Map<string, WriteEffect>;
  readonly removed: string[];
}

export const noFileChanges = (): FileChanges => ({ writes: new Map(), removed: [] });

/** Keeps one group of copied files current, and knows which of them are ours. The caller holds the store's lock. */
export class Copier {
  /** The group as the last build left it. */
  readonly previous: CopyTable;
  private readonly next: Record<string, CopyRecord>;
  private hasChanged = false;

  constructor(
    private readonly store: PreparedStore,
    private readonly group: string,
    private readonly changes: FileChanges,
  ) {
    this.previous = store.read().copies[group] ?? {};
    this.next = { ...this.previous };
  }

  /** Stamps a copy as it is now. Returns undefined if it is missing. */
  stampOf(target: string): Stamp | undefined {
    return stampFile(target, this.previous[target]?.stamp, hashFile);
  }

  /** Whether a copy still has the contents that it was given. */
  isIntact(target: string, stamp: Stamp | undefined): boolean {
    const record = this.previous[target];
    return record !== undefined && stamp !== undefined && hashOf(stamp) === hashOf(record.stamp);
  }

  /** Copies a file, so that a running program never reads half of it. */
  copy(source: string, target: string): void {
    mkdirSync(path.dirname(target), { recursive: true });
    placeFile(target, readFileSync(source));
    // The copy may be run if its source may, and must stay replaceable.
    chmodSync(target, statSync(source).mode | 0o200);
  }

  /** Records a copy that has just been written. `before` is its stamp from before that. */
  noteWritten(target: string, before: Stamp | undefined, record: Omit<CopyRecord, 'stamp'>): void {
    const stamp = stampFile(target, undefined, hashFile);
    if (!stamp) return;
    this.keep(target, { ...record, stamp });
    if (!before) this.changes.writes.set(target, 'added');
    else if (hashOf(before) !== hashOf(stamp)) this.changes.writes.set(target, 'changed');
  }

  /** Records a copy that is current. */
  keep(target: string, record: CopyRecord): void {
    const old = this.previous[target];
    const isSame =
      old?.stamp === record.stamp &&
      old.key === record.key &&
      Object.entries(record.sources).every(([source, stamp]) => old.sources[source] === stamp);
    if (isSame) return;
    this.next[target] = record;
    this.hasChanged = true;
  }

  /** Stops counting a file as ours, and leaves it where it is. */
  forget(target: string): void {
    this.hasChanged ||= target in this.next;
    Reflect.deleteProperty(this.next, target);
  }

  /** Removes a copy, and the folders below `root` that this leaves empty. One that is held open stays ours. */
  remove(target: string, root: string, log: Logger): void {
    this.changes.removed.push(...removeOutputs([target], root));
    if (isFile(target)) warnOfHeldFile(target, log);
    else this.forget(target);
  }

  save(): void {
    if (this.hasChanged) this.store.update(({ copies }) => ({ copies: { ...copies, [this.group]: { ...this.next } } }));
    this.hasChanged = false;
  }
}
