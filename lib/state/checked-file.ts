import { closeSync, openSync, readFileSync, readSync, type Stats } from 'node:fs';
import { hash } from '../system/hash.js';
import { statOf } from '../system/stat.js';
import { writeAtomically } from '../system/write.js';

// A checked file starts with the line `gulp-ant-javac <format version> <hash of the rest>`.

const MAX_HEADER_BYTES = 100;
/** Decoded files are kept up to this size on disk in all. That is the index of some hundred thousand sources. */
const MAX_REMEMBERED_BYTES = 64 * 2 ** 20;
/** Each file counts as at least this large, which bounds their number too. */
const MIN_FILE_BYTES = 32 * 1024;

/** Returns the bytes of a checked file with this format version and body. */
export function withHeader(version: number, body: Buffer): Buffer {
  return Buffer.concat([Buffer.from(`gulp-ant-javac ${version} ${hash(body)}\n`), body]);
}

/** Returns the format version and body of a checked file, or undefined if its bytes are damaged. */
export function withoutHeader(bytes: Buffer): { version: number; body: Buffer } | undefined {
  const header = headerOf(bytes);
  const [, version, checksum] = /^gulp-ant-javac (\d+) (\S+)\n$/.exec(header) ?? [];
  const body = bytes.subarray(header.length);
  return checksum === hash(body) ? { version: Number(version), body } : undefined;
}

/**
 * Reads and writes checked files of one format. A file that this process last read or wrote is not decoded again while
 * it stays the same.
 */
export class CheckedFiles<T> {
  /** The decoded files by path, with the least recently stored first. */
  private readonly remembered = new Map<string, { signature: string; value: T; size: number }>();
  private rememberedBytes = 0;

  /** Returns the decoded file, or undefined if it is missing or `decode` refuses it. */
  read(file: string, decode: (bytes: Buffer) => T | undefined): T | undefined {
    const stats = statOf(file);
    if (!stats?.isFile()) return undefined;
    const cached = this.remembered.get(file);
    if (cached && cached.signature === signatureOf(stats, readStart(file))) return cached.value;
    const bytes = readFileSync(file);
    const value = decode(bytes);
    if (value !== undefined) this.remember(file, stats, bytes, value);
    return value;
  }

  write(file: string, value: T, bytes: Buffer): void {
    writeAtomically(file, bytes);
    this.remember(file, statOf(file), bytes, value);
  }

  private remember(file: string, stats: Stats | undefined, bytes: Buffer, value: T): void {
    this.forget(file);
    const size = Math.max(bytes.length, MIN_FILE_BYTES);
    for (const oldest of this.remembered.keys()) {
      if (this.rememberedBytes + size <= MAX_REMEMBERED_BYTES) break;
      this.forget(oldest);
    }
    this.remembered.set(file, { signature: signatureOf(stats, bytes), value, size });
    this.rememberedBytes += size;
  }

  private forget(file: string): void {
    this.rememberedBytes -= this.remembered.get(file)?.size ?? 0;
    this.remembered.delete(file);
  }
}

// A file's signature changes whenever the file does. The checksum line reveals another build's write, even within one
// clock tick. The size and ctime reveal damage to the body.
const signatureOf = (stats: Stats | undefined, start: Buffer): string =>
  `${stats?.size} ${stats?.ctimeMs} ${headerOf(start)}`;

const headerOf = (bytes: Buffer): string => /^.*\n/.exec(bytes.toString('latin1', 0, MAX_HEADER_BYTES))?.[0] ?? '';

function readStart(file: string): Buffer {
  const start = Buffer.alloc(MAX_HEADER_BYTES);
  const descriptor = openSync(file, 'r');
  try {
    return start.subarray(0, readSync(descriptor, start));
  } finally {
    closeSync(descriptor);
  }
}
