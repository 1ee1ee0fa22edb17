import { createHash, hash as digest } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';

let piece: Buffer | undefined;

/** A hash of contents, to detect change. SHA-1 is quick, but no defence against a forger. */
export const hash = (data: string | Uint8Array): string => digest('sha1', data, 'base64url');

/** The same as `hash` of the contents. It reads in pieces, as a jar can be larger than any buffer. */
export function hashFile(file: string): string {
  const [sum, descriptor] = [createHash('sha1'), openSync(file, 'r')];
  piece ??= Buffer.allocUnsafe(256 * 1024);
  try {
    for (let length; (length = readSync(descriptor, piece)) > 0;) sum.update(piece.subarray(0, length));
  } finally {
    closeSync(descriptor);
  }
  return sum.digest('base64url');
}

/** A short name for a value, safe in file names on any system. */
export const keyOf = (value: unknown): string => digest('sha1', JSON.stringify(value)).slice(0, 16);
