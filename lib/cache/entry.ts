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
// It has no links, modes or times. Every key covers our own code, so no release meets another's entries.

const VERSION = 1;
/** Packing must hardly show beside compiling, and higher ones save little. */
const QUALITY = 2;

/** A build as the cache holds it. */
export interface CacheEntry {
  readonly manifest: EntryManifest;
  /** One for each record; empty when it has none. */
  readonly facts: readonly Buffer[];
  /** In the order of `outputsIn`. */
  readonly files: readonly Buffer[];
}

export const outputsIn = ({ records, shared }: EntryManifest): EntryManifest['shared'] => [
  ...records.flatMap(({ outputs }) => outputs),
  ...shared,
];

/** Throws when the entry passes a limit. */
export function encodeEntry({ manifest, facts, files }: CacheEntry): Buffer {
  checkCount(files);
  return pack([Buffer.from(`${JSON.stringify(manifest)}\n`), ...facts, ...files]);
}

/** Throws an error that says what is wrong with the bytes. */
export function decodeEntry(bytes: Buffer): CacheEntry {
  const body = unpack(bytes, MAX_UNPACKED_BYTES);
  let end = body.indexOf('\n') + 1;
  const manifest = parseJson(body.subarray(0, end), MANIFEST);
  const outputs = outputsIn(manifest);
  checkCount(outputs);
  const take = (length: number): Buffer => body.subarray(end, (end += length));
  // The facts stay in memory under watch, and must not hold the whole body there.
  const facts = manifest.records.map(({ factBytes }) => Buffer.from(take(factBytes)));
  const files = outputs.map(([, length]) => take(length));
  if (end !== body.length) throw new Error('its parts do not add up to its size');
  for (const json of facts) if (json.length > 0) parseJson(json, FACTS);
  return { manifest, facts, files };
}

export function pack(parts: readonly Buffer[]): Buffer {
  const size = parts.reduce((sum, { length }) => sum + length, 0);
  if (size > MAX_UNPACKED_BYTES) throw tooLarge(MAX_UNPACKED_BYTES, 'unpacked');
  const params = { [constants.BROTLI_PARAM_QUALITY]: QUALITY, [constants.BROTLI_PARAM_SIZE_HINT]: size };
  const bytes = withHeader(VERSION, brotliCompressSync(Buffer.concat(parts), { params }));
  if (bytes.length > MAX_ENTRY_BYTES) throw tooLarge(MAX_ENTRY_BYTES, 'packed');
  return bytes;
}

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

/** The parser's own message would quote the text. */
export function parseJson<Value>(json: Buffer, schema: GenericSchema<unknown, Value>): Value {
  try {
    return parse(schema, JSON.parse(json.toString()), { abortEarly: true });
  } catch (cause) {
    throw new Error('it does not describe a build', { cause });
  }
}

export const tooLarge = (limit: number, form: 'packed' | 'unpacked'): Error =>
  new Error(`it is larger than ${mebibytes(limit)} ${form}`);

function checkCount({ length }: readonly unknown[]): void {
  if (length > MAX_ENTRY_FILES) throw new Error(`it has more than ${MAX_ENTRY_FILES} files`);
}
