import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { inflateRawSync } from 'node:zlib';

// Zip libraries want the whole file in memory, or take offsets as they stand. Like the JDK, this reads only the directory
// at the end and one entry, and allows for data ahead of the archive, such as a launch script.

const [END, END_64, LOCATOR_64, DIRECTORY_ENTRY] = [0x06054b50, 0x06064b50, 0x07064b50, 0x02014b50];
const [END_SIZE, END_64_SIZE, LOCATOR_SIZE, LONGEST_COMMENT] = [22, 56, 20, 0xffff];
/** In a 32-bit field, this means that the value is in the zip64 extra field. */
const ELSEWHERE = 0xffffffff;

type Read = (position: number, length: number) => Buffer;

/** The contents of the last entry whose name matches; undefined when there is none. Throws if the file is no zip. */
export function readZipEntry(file: string, name: RegExp): Buffer | undefined {
  const descriptor = openSync(file, 'r');
  try {
    const { size } = fstatSync(descriptor);
    const read: Read = (position, length) => {
      if (position < 0 || position + length > size) throw new Error('Not a zip file');
      const bytes = Buffer.alloc(length);
      return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
    };
    const { directory, prefix } = readDirectory(read, size);
    const entry = findEntry(directory, name);
    if (!entry) return undefined;
    const header = read(prefix + entry.offset, 30);
    const data = read(prefix + entry.offset + 30 + header.readUInt16LE(26) + header.readUInt16LE(28), entry.packedSize);
    return entry.isStored ? data : inflateRawSync(data);
  } finally {
    closeSync(descriptor);
  }
}

function readDirectory(read: Read, fileSize: number): { directory: Buffer; prefix: number } {
  const tailStart = Math.max(0, fileSize - END_SIZE - LONGEST_COMMENT - LOCATOR_SIZE - END_64_SIZE);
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

function findEntry(
  directory: Buffer,
  name: RegExp,
): { offset: number; packedSize: number; isStored: boolean } | undefined {
  let found;
  for (let at = 0; at < directory.length;) {
    const extraStart = at + 46 + directory.readUInt16LE(at + 28);
    const extraEnd = extraStart + directory.readUInt16LE(at + 30);
    if (name.test(directory.toString('latin1', at + 46, extraStart))) {
      const large = zip64Values(directory.subarray(extraStart, extraEnd));
      // In the order of the extra field: the size, the packed size, the offset.
      const [, packedSize = 0, offset = 0] = [24, 20, 42]
        .map((field) => directory.readUInt32LE(at + field))
        .map((value) => (value === ELSEWHERE ? large.shift() : value));
      found = { offset, packedSize, isStored: directory.readUInt16LE(at + 10) === 0 };
    }
    at = extraEnd + directory.readUInt16LE(at + 32);
  }
  return found;
}

function zip64Values(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    const length = extra.readUInt16LE(at + 2) >> 3;
    if (extra.readUInt16LE(at) === 1)
      return Array.from({ length }, (_, index) => Number(extra.readBigUInt64LE(at + 4 + 8 * index)));
  }
  return [];
}
