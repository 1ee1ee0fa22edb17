import type { Logger } from '../model/log.js';
import { messageOf } from '../system/errors.js';

/** A place that keeps bytes under keys. Its methods reject with messages that hold no credentials. */
export interface Storage {
  /** The words that name this storage in the log, after "The build cache". */
  readonly name: string;
  readonly isWritable: boolean;
  /** Returns the bytes under a key, or undefined if there are none. */
  get(key: string): Promise<Buffer | undefined>;
  put(key: string, bytes: Buffer): Promise<void>;
}

/** Thrown by a storage that works, but has no room for this entry. */
export class NoRoom extends Error {}

/**
 * The cache's folder or its server, for one call of `javac()` or `compile()`. A backend never fails the build: its
 * first fault is logged as a warning, and later ones only for debugging.
 */
export class Backend {
  private isDisabled = false;
  private hasWarned = false;

  constructor(readonly storage: Storage) {}

  get takesEntries(): boolean {
    return this.storage.isWritable && !this.isDisabled;
  }

  /** Returns the decoded value under a key, or undefined on a miss, on a fault, or if `decode` throws. */
  async load<Value>(key: string, decode: (bytes: Buffer) => Value, log: Logger): Promise<Value | undefined> {
    if (this.isDisabled) return undefined;
    const bytes = await this.storage.get(key).catch((error: unknown) => this.disable(error, log));
    try {
      return bytes && decode(bytes);
    } catch (error) {
      // A damaged entry does not disable the backend, so that this build can overwrite the entry.
      return this.warn(`has a damaged entry, ${key}: ${messageOf(error)}. It is passed over.`, log);
    }
  }

  /** Stores bytes under a key, and returns whether they were stored. */
  async save(key: string, bytes: Buffer, log: Logger): Promise<boolean> {
    try {
      if (this.takesEntries) await this.storage.put(key, bytes);
      return this.takesEntries;
    } catch (error) {
      if (error instanceof NoRoom) this.warn(`did not take this build: ${error.message}`, log);
      else this.disable(error, log);
      return false;
    }
  }

  private disable(error: unknown, log: Logger): undefined {
    this.isDisabled = true;
    return this.warn(`is left out of this build: ${messageOf(error)}`, log);
  }

  private warn(text: string, log: Logger): undefined {
    log[this.hasWarned ? 'debug' : 'warn'](`The build cache ${this.storage.name} ${text}`);
    this.hasWarned = true;
    return undefined;
  }
}
