import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { inflateRawSync } from 'node:zlib';

// Zip libraries want the whole file in memory, or take offsets as they stand. Like the JDK, this reads only the directory
// at the end and the entries that are asked for, and allows for data ahead of the archive, such as a launch script.

const [END, END_64, LOCATOR_64, DIRECTORY_ENTRY] = [0x06054b50, 0x06064b50, 0x07064b50, 0x02014b50];
const [END_SIZE, END_64_SIZE, LOCATOR_SIZE, MAX_COMMENT] = [22, 56, 20, 0xffff];
/** In a 32-bit field, this means that the value is in the zip64 extra field. */
const ELSEWHERE = 0xffffffff;

type Read = (position: number, length: number) => Buffer;

/** A zip file that is open for reading. */
export interface Zip {
  /** In the order of its directory. Of two with one name, the later counts. */
  readonly entries: readonly ZipEntry[];
  read(entry: ZipEntry): Buffer;
  /** Changes with the entry's contents, without reading them. */
  checksumOf(entry: ZipEntry): number;
}

export interface ZipEntry {
  readonly name: string;
  /** Where it stands in the directory. */
  readonly at: number;
}

/** Throws if the file is no zip. */
export function withZip<T>(file: string, use: (zip: Zip) => T): T {
  const descriptor = openSync(file, 'r');
  try {
    const { size } = fstatSync(descriptor);
    const read: Read = (position, length) => {
      if (position < 0 || position + length > size) throw new Error('Not a zip file');
      const bytes = Buffer.allocUnsafe(length);
      return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
    };
    const { directory, prefix } = readDirectory(read, size);
    return use({
      entries: entriesIn(directory),
      read({ at }) {
        const { offset, packedSize, isStored } = placeOf(directory, at);
        const header = read(prefix + offset, 30);
        const data = read(prefix + offset + 30 + header.readUInt16LE(26) + header.readUInt16LE(28), packedSize);
        return isStored ? data : inflateRawSync(data);
      },
      checksumOf: ({ at }) => directory.readUInt32LE(at + 16),
    });
  } finally {
    closeSync(descriptor);
  }
}

function readDirectory(read: Read, fileSize: number): { directory: Buffer; prefix: number } {
  const tailStart = Math.max(0, fileSize - END_SIZE - MAX_COMMENT - LOCATOR_SIZE - END_64_SIZE);
  const tail = read(tailStart, fileSize - tailStart);
  for (let at = tail.length - END_SIZE; at >= 0; at--) {
    if (tail.readUInt32LE(at) !== END) continue;
    const at64 = at - LOCATOR_SIZE - END_64_SIZE;
    const is64 = at64 >= 0 && tail.readUInt32LE(at - LOCATOR_SIZE) === LOCATOR_64 && tail.readUInt32LE(at64) === END_64;
    const [size, offset] = is64
      ? [Number(tail.readBigUInt64LE(at64 + 40)), Number(tail.readBigUInt64LE(at64 + 48))]
      : [tail.readUInt32LE(at + 12), tail.readUInt32LE(at + 16)];
    const start = tailStart + (is64 ? at64 : at) - size;
    // The same four bytes can occur in a comment.
    if (start >= offset && read(start, 4).readUInt32LE() === DIRECTORY_ENTRY)
      return { directory: read(start, size), prefix: start - offset };
  }
  throw new Error('Not a zip file');
}

function entriesIn(directory: Buffer): ZipEntry[] {
  // Slicing one string is much quicker than decoding each name.
  const text = directory.toString('latin1');
  const entries: ZipEntry[] = [];
  for (let at = 0; at < directory.length;) {
    const end = at + 46 + directory.readUInt16LE(at + 28);
    const start = text[at + 46] === '/' ? at + 47 : at + 46;
    const name = text.slice(start, end);
    entries.push({ name: /[\x80-\xff]/.test(name) ? directory.toString('utf8', start, end) : name, at });
    at = end + directory.readUInt16LE(at + 30) + directory.readUInt16LE(at + 32);
  }
  return entries;
}

function placeOf(directory: Buffer, at: number): { offset: number; packedSize: number; isStored: boolean } {
  const extraStart = at + 46 + directory.readUInt16LE(at + 28);
  const large = zip64Values(directory.subarray(extraStart, extraStart + directory.readUInt16LE(at + 30)));
  // In the order of the extra field: the size, the packed size, the offset.
  const [, packedSize = 0, offset = 0] = [24, 20, 42]
    .map((field) => directory.readUInt32LE(at + field))
    .map((value) => (value === ELSEWHERE ? large.shift() : value));
  return { offset, packedSize, isStored: directory.readUInt16LE(at + 10) === 0 };
}

function zip64Values(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    const length = extra.readUInt16LE(at + 2) >> 3;
    if (extra.readUInt16LE(at) === 1)
      return Array.from({ length }, (_, index) => Number(extra.readBigUInt64LE(at + 4 + 8 * index)));
  }
  return [];
}
