import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { inflateRawSync } from 'node:zlib';

// This is a minimal zip reader. Zip libraries want the whole file in memory, or take its offsets as they stand. Like
// the JDK, this one reads only the central directory at the end and the entries that are asked for, and allows for a
// prefix: data ahead of the archive, such as a launch script.

// Each record of the format is described by its signature, the size of its fixed part, and the offsets of its fields.
/** The "end of central directory" record, which only the archive's comment follows. */
const END = { signature: 0x06054b50, size: 22, directorySize: 12, directoryOffset: 16 };
/** The zip64 form of the end record. It is followed by the locator, and then by the ordinary end record. */
const END_64 = { signature: 0x06064b50, size: 56, directorySize: 40, directoryOffset: 48 };
const LOCATOR_64 = { signature: 0x07064b50, size: 20 };
/** An entry's record in the central directory. The entry's name, extra field and comment follow it. */
const ENTRY = { signature: 0x02014b50, size: 46, nameLength: 28, extraLength: 30, commentLength: 32 };
/** The fields of that same record that describe the entry's data. */
const ENTRY_DATA = { flags: 8, method: 10, crc: 16, packedSize: 20, unpackedSize: 24, headerOffset: 42 };
/** The header before an entry's data. It is followed by a name and an extra field of its own. */
const LOCAL_HEADER = { size: 30, nameLength: 26, extraLength: 28 };

const MAX_COMMENT = 0xffff;
const METHOD_STORED = 0;
const METHOD_DEFLATED = 8;
const FLAG_ENCRYPTED = 1;
const SLASH = 0x2f;
const ZIP64_EXTRA_ID = 1;
/** In a 32-bit field, this value means that the real one is in the zip64 extra field. */
const IN_ZIP64_EXTRA = 0xffffffff;
/** Matches a name that is not valid UTF-8, or has a segment that is empty, "." or "..". */
const IRREGULAR_NAME = /\uFFFD|\/\/|(^|\/)\.\.?(\/|$)/;

type ReadBytes = (position: number, length: number) => Buffer;

/** A zip file that is open for reading. */
export interface Zip {
  /** The entries in the order of the central directory. If two have the same name, the later one counts. */
  readonly entries: readonly ZipEntry[];
  read(entry: ZipEntry): Buffer;
  /** Returns the entry's recorded CRC-32, which changes with its contents and does not require reading them. */
  checksumOf(entry: ZipEntry): number;
  /** Whether it has an entry for which Java may refuse the whole file, or that Java's two zip readers name differently. */
  isIrregular(): boolean;
}

/** A file or folder in a zip file. */
export interface ZipEntry {
  readonly name: string;
  /** The offset of the entry's record in the central directory. */
  readonly at: number;
}

/** Opens a zip file, passes it to `use`, and closes it again. Throws if the file is not a zip file. */
export function withZip<T>(file: string, use: (zip: Zip) => T): T {
  const descriptor = openSync(file, 'r');
  try {
    const { size } = fstatSync(descriptor);
    const read: ReadBytes = (position, length) => {
      if (position < 0 || position + length > size) throw new Error('Not a zip file');
      const bytes = Buffer.allocUnsafe(length);
      return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
    };
    const { directory, prefix } = readDirectory(read, size);
    const entries = entriesIn(directory);
    return use({
      entries,
      read({ at }) {
        const { offset, packedSize, isStored } = locateData(directory, at);
        const header = read(prefix + offset, LOCAL_HEADER.size);
        const skipped = header.readUInt16LE(LOCAL_HEADER.nameLength) + header.readUInt16LE(LOCAL_HEADER.extraLength);
        const data = read(prefix + offset + LOCAL_HEADER.size + skipped, packedSize);
        return isStored ? data : inflateRawSync(data);
      },
      checksumOf: ({ at }) => directory.readUInt32LE(at + ENTRY_DATA.crc),
      isIrregular: () => entries.some((entry) => isIrregular(directory, entry)),
    });
  } finally {
    closeSync(descriptor);
  }
}

/** Finds and reads the central directory. `prefix` is the number of bytes ahead of the archive. */
function readDirectory(read: ReadBytes, fileSize: number): { directory: Buffer; prefix: number } {
  const tailStart = Math.max(0, fileSize - END.size - MAX_COMMENT - LOCATOR_64.size - END_64.size);
  const tail = read(tailStart, fileSize - tailStart);
  const u32 = (at: number): number => tail.readUInt32LE(at);
  const u64 = (at: number): number => Number(tail.readBigUInt64LE(at));
  for (let at = tail.length - END.size; at >= 0; at--) {
    if (u32(at) !== END.signature) continue;
    const at64 = at - LOCATOR_64.size - END_64.size;
    const is64 = at64 >= 0 && u32(at - LOCATOR_64.size) === LOCATOR_64.signature && u32(at64) === END_64.signature;
    const size = is64 ? u64(at64 + END_64.directorySize) : u32(at + END.directorySize);
    const offset = is64 ? u64(at64 + END_64.directoryOffset) : u32(at + END.directoryOffset);
    const start = tailStart + (is64 ? at64 : at) - size;
    // The end record's signature can also occur in a comment, so a match counts only if it leads to a directory.
    if (start >= offset && read(start, 4).readUInt32LE() === ENTRY.signature)
      return { directory: read(start, size), prefix: start - offset };
  }
  throw new Error('Not a zip file');
}

/** Lists the entries of a central directory. A leading slash is dropped from a name. */
function entriesIn(directory: Buffer): ZipEntry[] {
  // Slicing one string is much quicker than decoding each name.
  const text = directory.toString('latin1');
  const entries: ZipEntry[] = [];
  for (let at = 0; at < directory.length;) {
    const end = at + ENTRY.size + directory.readUInt16LE(at + ENTRY.nameLength);
    const start = at + ENTRY.size + (text[at + ENTRY.size] === '/' ? 1 : 0);
    const name = text.slice(start, end);
    entries.push({ name: /[\x80-\xff]/.test(name) ? directory.toString('utf8', start, end) : name, at });
    at = end + directory.readUInt16LE(at + ENTRY.extraLength) + directory.readUInt16LE(at + ENTRY.commentLength);
  }
  return entries;
}

/** Whether an entry's record is damaged, has an unusual name, or asks for a feature that Java lacks. */
function isIrregular(directory: Buffer, { name, at }: ZipEntry): boolean {
  const u16 = (offset: number): number => directory.readUInt16LE(offset);
  const method = u16(at + ENTRY_DATA.method);
  const hasLeadingSlash = name !== '' && directory[at + ENTRY.size] === SLASH;
  // The blocks of the extra field must not run past its end.
  let block = at + ENTRY.size + u16(at + ENTRY.nameLength);
  const extraEnd = block + u16(at + ENTRY.extraLength);
  while (block + 4 <= extraEnd) block += 4 + u16(block + 2);
  return (
    directory.readUInt32LE(at) !== ENTRY.signature ||
    (u16(at + ENTRY_DATA.flags) & FLAG_ENCRYPTED) !== 0 ||
    (method !== METHOD_STORED && method !== METHOD_DEFLATED) ||
    block > extraEnd ||
    hasLeadingSlash ||
    IRREGULAR_NAME.test(name)
  );
}

/** Returns the offset of an entry's local header, the size of its data, and whether that data is uncompressed. */
function locateData(directory: Buffer, at: number): { offset: number; packedSize: number; isStored: boolean } {
  const extraStart = at + ENTRY.size + directory.readUInt16LE(at + ENTRY.nameLength);
  const extraEnd = extraStart + directory.readUInt16LE(at + ENTRY.extraLength);
  const largeValues = zip64Values(directory.subarray(extraStart, extraEnd));
  // The extra field holds only the values that are too large for the record, in this order.
  const [, packedSize = 0, offset = 0] = [ENTRY_DATA.unpackedSize, ENTRY_DATA.packedSize, ENTRY_DATA.headerOffset]
    .map((field) => directory.readUInt32LE(at + field))
    .map((value) => (value === IN_ZIP64_EXTRA ? largeValues.shift() : value));
  return { offset, packedSize, isStored: directory.readUInt16LE(at + ENTRY_DATA.method) === METHOD_STORED };
}

/** Returns the 64-bit values in an extra field, whose blocks each have a 2-byte ID, a 2-byte size, and data. */
function zip64Values(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    const length = Math.floor(extra.readUInt16LE(at + 2) / 8);
    if (extra.readUInt16LE(at) === ZIP64_EXTRA_ID)
      return Array.from({ length }, (_, index) => Number(extra.readBigUInt64LE(at + 4 + 8 * index)));
  }
  return [];
}
