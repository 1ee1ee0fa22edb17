import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { parse, type GenericSchema } from 'valibot';
import { withHeader, withoutHeader } from '../state/checked-file.js';
import { errorCode } from '../system/errors.js';
import { MAX_ENTRY_BYTES, MAX_ENTRY_FILES, MAX_UNPACKED_BYTES, mebibytes } from '../system/limits.js';
import { FACTS, MANIFEST, type EntryManifest } from './schema.js';

// An entry is a checked file (checked-file.ts) whose body is compressed with Brotli. Unpacked, that is:
//   a line with the manifest in JSON (schema.ts)
//   each record's facts in JSON, in the manifest's order
//   the bytes of each output: the records', and then the shared ones
// An entry has no links, modes or times. Every key covers the plugin's code, so no release reads another's entries.

const VERSION = 1;
/** The compression level. Packing must take little time beside compiling, and higher levels save little space. */
const BROTLI_QUALITY = 2;

/** A build as the cache holds it. */
export interface CacheEntry {
  readonly manifest: EntryManifest;
  /** The facts of each record in JSON. The buffer of a record without facts is empty. */
  readonly facts: readonly Buffer[];
  /** The contents of the outputs, in the order of `outputsIn`. */
  readonly files: readonly Buffer[];
}

/** Returns the name and size of each output in an entry: those of the records, and then the shared ones. */
export const outputsIn = ({ records, shared }: EntryManifest): EntryManifest['shared'] => [
  ...records.flatMap(({ outputs }) => outputs),
  ...shared,
];

/** Returns the bytes of an entry. Throws if the entry is too large or has too many files. */
export function encodeEntry({ manifest, facts, files }: CacheEntry): Buffer {
  checkCount(files);
  return pack([Buffer.from(`${JSON.stringify(manifest)}\n`), ...facts, ...files]);
}

/** Parses and validates the bytes of an entry. Throws an error that says what is wrong with them. */
export function decodeEntry(bytes: Buffer): CacheEntry {
  const body = unpack(bytes, MAX_UNPACKED_BYTES);
  let end = body.indexOf('\n') + 1;
  const manifest = parseJson(body.subarray(0, end), MANIFEST);
  const outputs = outputsIn(manifest);
  checkCount(outputs);
  const take = (length: number): Buffer => {
    end += length;
    return body.subarray(end - length, end);
  };
  // The facts are copied: they stay in memory under watch, where a slice would keep the whole body alive.
  const facts = manifest.records.map(({ factBytes }) => Buffer.from(take(factBytes)));
  const files = outputs.map(([, length]) => take(length));
  if (end !== body.length) throw new Error('its parts do not add up to its size');
  for (const json of facts) if (json.length > 0) parseJson(json, FACTS);
  return { manifest, facts, files };
}

/** Joins and compresses the parts, and adds the checksum line. Throws if they are too large, packed or unpacked. */
export function pack(parts: readonly Buffer[]): Buffer {
  const size = parts.reduce((sum, { length }) => sum + length, 0);
  if (size > MAX_UNPACKED_BYTES) throw tooLarge(MAX_UNPACKED_BYTES, 'unpacked');
  const params = { [constants.BROTLI_PARAM_QUALITY]: BROTLI_QUALITY, [constants.BROTLI_PARAM_SIZE_HINT]: size };
  const bytes = withHeader(VERSION, brotliCompressSync(Buffer.concat(parts), { params }));
  if (bytes.length > MAX_ENTRY_BYTES) throw tooLarge(MAX_ENTRY_BYTES, 'packed');
  return bytes;
}

/** Verifies and decompresses what `pack` made. Throws if the bytes are damaged or unpack to more than `limit`. */
export function unpack(bytes: Buffer, limit: number): Buffer {
  const checked = withoutHeader(bytes);
  if (checked?.version !== VERSION) throw new Error(checked ? 'it has another format' : 'its checksum is wrong');
  try {
    return brotliDecompressSync(checked.body, { maxOutputLength: limit, chunkSize: 2 ** 20 });
  } catch (cause) {
    throw errorCode(cause) === 'ERR_BUFFER_TOO_LARGE'
      ? tooLarge(limit, 'unpacked')
      : new Error('it cannot be unpacked');
  }
}

/** Parses and validates JSON. The error has a fixed message, because the parser's would quote the untrusted text. */
export function parseJson<Value>(json: Buffer, schema: GenericSchema<unknown, Value>): Value {
  try {
    return parse(schema, JSON.parse(json.toString()), { abortEarly: true });
  } catch (cause) {
    throw new Error('it does not describe a build', { cause });
  }
}

/** Returns the error for an entry that exceeds a limit on its size. */
export const tooLarge = (limit: number, form: 'packed' | 'unpacked'): Error =>
  new Error(`it is larger than ${mebibytes(limit)} ${form}`);

function checkCount({ length }: readonly unknown[]): void {
  if (length > MAX_ENTRY_FILES) throw new Error(`it has more than ${MAX_ENTRY_FILES} files`);
}
