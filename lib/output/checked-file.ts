import { readFileSync } from 'node:fs';
import { hash } from '../files/hash.js';
import { isFile } from '../files/stat.js';
import { writeAtomically } from '../files/write.js';

// The first line is `gulp-ant-javac <format version> <hash of the rest>`.

export function withHeader(version: number, body: Buffer): Buffer {
  return Buffer.concat([Buffer.from(`gulp-ant-javac ${version} ${hash(body)}\n`), body]);
}

/** Undefined when the bytes are damaged. */
export function withoutHeader(bytes: Buffer): { version: number; body: Buffer } | undefined {
  const end = bytes.indexOf('\n');
  const [, version, checksum] =
    /^gulp-ant-javac (\d+) (\S+)$/.exec(bytes.toString('latin1', 0, Math.min(end, 100))) ?? [];
  const body = bytes.subarray(end + 1);
  return checksum === hash(body) ? { version: Number(version), body } : undefined;
}

export const readIfPresent = (file: string): Buffer | undefined => (isFile(file) ? readFileSync(file) : undefined);

export function writeIfChanged(file: string, bytes: Buffer): void {
  if (!readIfPresent(file)?.equals(bytes)) writeAtomically(file, bytes);
}
