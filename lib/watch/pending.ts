import { hashFile } from '../system/hash.js';
import { isEmptySignature, isFolderSignature, MISSING, signatureOf } from './signature.js';

/** A lone save is built after this long, which lets the events of one save arrive together. */
const AFTER_SAVE_MS = 4;
/** The quiet that is awaited when more is likely to follow: after many files, a new folder, or a missing or empty file. */
export const AFTER_BURST_MS = 50;
/** A build starts after this long even if the disk does not become quiet. */
const MAX_WAIT_MS = 2000;
/** Up to this many files count as one save. */
const FEW_FILES = 3;
/** The files of a larger batch are not hashed. */
const MAX_HASHED = 50;

/** The inputs that have changed since the last build began. An event says only when to look: the build finds what changed. */
export class PendingChanges {
  private readonly files = new Set<string>();
  /** The signatures of files that the last build has seen, or has written itself. A late event for one says nothing new. */
  private readonly seen = new Map<string, string>();
  /** The contents' hash of each file in the last batch. */
  private hashes = new Map<string, string>();
  private firstAt = 0;
  private lastAt = 0;
  /** How many batches in a row have held only files that were written again with the same contents. */
  repeats = 0;
  /** Whether all changes so far came before the end of a step, which may have made them. */
  mayBeOfStep = false;

  get isEmpty(): boolean {
    return this.files.size === 0;
  }

  add(file: string): void {
    if (this.isAsSeen(file)) return;
    this.seen.delete(file);
    this.mayBeOfStep = false;
    this.lastAt = performance.now();
    if (this.files.size === 0) this.firstAt = this.lastAt;
    this.files.add(file);
  }

  /** Drops the changes that a step is known to have made. Some generators also write among their own inputs. */
  endStep(isOwn: (file: string) => boolean): void {
    for (const file of this.files) if (isOwn(file)) this.files.delete(file);
    this.mayBeOfStep = true;
  }

  /** Drops the changes that a build has made, and the events for them that are still to come. */
  dropWritten(files: readonly string[]): void {
    for (const file of files) {
      this.files.delete(file);
      this.seen.set(file, signatureOf(file));
    }
  }

  /** Returns how much longer to wait before building, in milliseconds. */
  timeToQuiet(): number {
    const isUnfinished = (file: string): boolean => {
      const signature = signatureOf(file);
      return signature === MISSING || isEmptySignature(signature) || isFolderSignature(signature);
    };
    const quiet = this.files.size > FEW_FILES || [...this.files].some(isUnfinished) ? AFTER_BURST_MS : AFTER_SAVE_MS;
    return Math.min(this.lastAt + quiet, this.firstAt + MAX_WAIT_MS) - performance.now();
  }

  /** Whether at least this many batches have been repeats, and the changes so far would make one more. */
  isRepeating(count: number): boolean {
    return this.repeats >= count && [...this.files].every((file) => this.hashes.get(file) === contentsOf(file));
  }

  /** Hands the changes to a build that begins now. */
  take(): void {
    const files = [...this.files];
    this.files.clear();
    if (files.length === 0) return;
    const before = this.hashes;
    for (const file of before.keys()) this.seen.delete(file);
    const hashed = files.length > MAX_HASHED ? [] : files;
    for (const file of hashed) this.seen.set(file, signatureOf(file));
    this.hashes = new Map(hashed.map((file) => [file, contentsOf(file)]));
    const isRepeat = hashed.length > 0 && hashed.every((file) => before.get(file) === this.hashes.get(file));
    this.repeats = isRepeat ? this.repeats + 1 : 0;
  }

  /** Two saves within one tick of the file system's clock can leave the same signature, so the contents count too. */
  private isAsSeen(file: string): boolean {
    if (!this.seen.has(file) || this.seen.get(file) !== signatureOf(file)) return false;
    return !this.hashes.has(file) || this.hashes.get(file) === contentsOf(file);
  }
}

function contentsOf(file: string): string {
  try {
    return hashFile(file);
  } catch {
    return MISSING;
  }
}
