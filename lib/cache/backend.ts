import type { Logger } from '../model/log.js';
import { messageOf } from '../system/errors.js';

/** Keeps bytes under keys. It rejects with a message that holds no credentials. */
export interface Storage {
  /** For the log. */
  readonly name: string;
  readonly isWritable: boolean;
  /** Undefined for a miss. */
  get(key: string): Promise<Buffer | undefined>;
  put(key: string, bytes: Buffer): Promise<void>;
}

/** The storage works, but has no room for this entry. */
export class NoRoom extends Error {}

/** The cache's folder or its server, for one call of `javac()` or `compile()`. All its faults cost one warning. */
export class Backend {
  readonly storage: Storage;
  private isOff = false;
  private hasWarned = false;

  constructor(storage: Storage) {
    this.storage = storage;
  }

  get takesEntries(): boolean {
    return this.storage.isWritable && !this.isOff;
  }

  /** Undefined for a miss, a fault, or bytes that `decode` throws on. */
  async load<Value>(key: string, decode: (bytes: Buffer) => Value, log: Logger): Promise<Value | undefined> {
    const bytes = this.isOff ? undefined : await this.storage.get(key).catch((error: unknown) => this.fail(error, log));
    try {
      return bytes && decode(bytes);
    } catch (error) {
      // The shelf stays on, so that this build can replace the entry.
      return this.warn(`has a damaged entry, ${key}: ${messageOf(error)}. It is passed over.`, log);
    }
  }

  /** Resolves to whether the bytes were stored. */
  async save(key: string, bytes: Buffer, log: Logger): Promise<boolean> {
    try {
      if (this.takesEntries) await this.storage.put(key, bytes);
      return this.takesEntries;
    } catch (error) {
      if (error instanceof NoRoom) this.warn(`did not take this build: ${error.message}`, log);
      else this.fail(error, log);
      return false;
    }
  }

  private fail(error: unknown, log: Logger): undefined {
    this.isOff = true;
    return this.warn(`is left out of this build: ${messageOf(error)}`, log);
  }

  private warn(text: string, log: Logger): undefined {
    log[this.hasWarned ? 'debug' : 'warn'](`The build cache ${this.storage.name} ${text}`);
    this.hasWarned = true;
    return undefined;
  }
}
