import { createHash, hash as digest } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';

/** The scratch buffer that `hashFile` reuses. It needs no closing, so it is not part of WarmState. */
// eslint-disable-next-line no-restricted-syntax -- a scratch buffer
let readBuffer: Buffer | undefined;
const READ_BUFFER_BYTES = 256 * 1024;
const KEY_LENGTH = 16;

/** Returns a hash of some contents, for detecting changes. SHA-1 is fast, but is no defence against forgery. */
export const hash = (data: string | Uint8Array): string => digest('sha1', data, 'base64url');

/** Returns the `hash` of a file's contents. The file is read in chunks, as a jar can be larger than any buffer. */
export function hashFile(file: string): string {
  const sum = createHash('sha1');
  const descriptor = openSync(file, 'r');
  readBuffer ??= Buffer.allocUnsafe(READ_BUFFER_BYTES);
  try {
    while (true) {
      const length = readSync(descriptor, readBuffer);
      if (length === 0) return sum.digest('base64url');
      sum.update(readBuffer.subarray(0, length));
    }
  } finally {
    closeSync(descriptor);
  }
}

/** Returns a short hash of a value's JSON. It is hexadecimal, and so is safe in file names on any system. */
export const keyOf = (value: unknown): string => digest('sha1', JSON.stringify(value)).slice(0, KEY_LENGTH);
