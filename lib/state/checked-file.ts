import { closeSync, openSync, readFileSync, readSync, type Stats } from 'node:fs';
import { hash } from '../system/hash.js';
import { statOf } from '../system/stat.js';
import { writeAtomically } from '../system/write.js';

// A checked file starts with the line `gulp-ant-javac <format version> <hash of the rest>`.
const MAX_HEADER = 100;
const MAX_REMEMBERED = 32;

export function withHeader(version: number, body: Buffer): Buffer {
  return Buffer.concat([Buffer.from(`gulp-ant-javac ${version} ${hash(body)}\n`), body]);
}

/** Undefined when the bytes are damaged. */
export function withoutHeader(bytes: Buffer): { version: number; body: Buffer } | undefined {
  const header = headerOf(bytes);
  const [, version, checksum] = /^gulp-ant-javac (\d+) (\S+)\n$/.exec(header) ?? [];
  const body = bytes.subarray(header.length);
  return checksum === hash(body) ? { version: Number(version), body } : undefined;
}

/** Files of one format. What this process last read or wrote is not decoded again while the file stays the same. */
export class CheckedFiles<T> {
  /** Least recently stored first. */
  private readonly remembered = new Map<string, { mark: string; value: T }>();

  /** Undefined when the file is missing, or `decode` refuses it. */
  read(file: string, decode: (bytes: Buffer) => T | undefined): T | undefined {
    const stats = statOf(file);
    if (!stats?.isFile()) return undefined;
    const known = this.remembered.get(file);
    if (known && known.mark === markOf(stats, readStart(file))) return known.value;
    const bytes = readFileSync(file);
    const value = decode(bytes);
    if (value !== undefined) this.remember(file, markOf(stats, bytes), value);
    return value;
  }

  write(file: string, value: T, bytes: Buffer): void {
    writeAtomically(file, bytes);
    this.remember(file, markOf(statOf(file), bytes), value);
  }

  private remember(file: string, mark: string, value: T): void {
    this.remembered.delete(file);
    this.remembered.set(file, { mark, value });
    for (const old of [...this.remembered.keys()].slice(0, -MAX_REMEMBERED)) this.remembered.delete(old);
  }
}

// The checksum line reveals another build's write, even within one clock tick. Size and ctime reveal damage to the body.
const markOf = (stats: Stats | undefined, start: Buffer): string =>
  `${stats?.size} ${stats?.ctimeMs} ${headerOf(start)}`;

const headerOf = (bytes: Buffer): string => /^.*\n/.exec(bytes.toString('latin1', 0, MAX_HEADER))?.[0] ?? '';

function readStart(file: string): Buffer {
  const start = Buffer.alloc(MAX_HEADER);
  const descriptor = openSync(file, 'r');
  try {
    return start.subarray(0, readSync(descriptor, start));
  } finally {
    closeSync(descriptor);
  }
}
