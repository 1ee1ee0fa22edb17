import { isUtf8 } from 'node:buffer';
import { decode, encode, isUtf8Name, byteOrderMarkEncoding } from '../../system/text.js';

/** What the compiler is to read for a source. */
interface SourceBytes {
  /** The text, in the encoding that the compiler is told to use. */
  bytes: Buffer;
  /** True when a plugin made or changed the source, so that the file on disk does not count. */
  inMemory: boolean;
  /** Why the source cannot be compiled, if it cannot. */
  fault?: { message: string; line: number };
}

/** The character that a decoder puts in place of invalid bytes. */
const REPLACEMENT = '\uFFFD';
const SET_ENCODING =
  'Set the option "encoding" to the encoding it was saved in, such as "windows-1252", or save it as UTF-8.';

/**
 * Chooses between a source's bytes in the stream and on disk. gulp.src decodes every file as UTF-8, which damages any
 * other encoding, so the bytes on disk count unless a plugin changed the file. javac rejects a byte order mark, so a
 * file that has one is converted.
 */
export function chooseBytes(
  streamed: Buffer | undefined,
  onDisk: Buffer | undefined,
  encoding: string | undefined,
  allowsInvalidBytes: boolean,
): SourceBytes {
  const inMemory = streamed !== undefined && !(onDisk && isUnchanged(streamed, onDisk));
  const bytes = (inMemory ? streamed : onDisk) ?? Buffer.alloc(0);
  const refuse = (message: string, text: string): SourceBytes => ({
    bytes,
    inMemory,
    fault: { message, line: text.slice(0, Math.max(0, text.indexOf(REPLACEMENT))).split(/\r\n?|\n/).length },
  });

  const bomEncoding = byteOrderMarkEncoding(bytes);
  const isText = bomEncoding !== undefined || isUtf8Name(encoding) || (inMemory && isUtf8(bytes));
  if (!isText) return { bytes, inMemory };
  if (isUtf8Name(bomEncoding) && !isUtf8(bytes) && !(allowsInvalidBytes && !bomEncoding))
    return refuse(`The source is not valid UTF-8. ${SET_ENCODING}`, decode(bytes));
  if (!bomEncoding && isUtf8Name(encoding) && bytes.subarray(0, 4).includes(0)) {
    return refuse(
      'The source looks like UTF-16 without a byte order mark. Set the option "encoding" to "UTF-16LE" or "UTF-16BE", or save it as UTF-8.',
      '',
    );
  }
  if (inMemory && onDisk && !isUtf8(onDisk) && isUtf8(bytes) && bytes.includes(REPLACEMENT)) {
    return refuse(
      'gulp.src read this source as UTF-8, which it is not, and a plugin then changed the damaged text. ' +
        `Give gulp.src the file's encoding: gulp.src(globs, { encoding: '${byteOrderMarkEncoding(onDisk) ?? encoding ?? '...'}' }).`,
      decode(bytes),
    );
  }
  if (!bomEncoding && isUtf8Name(encoding)) return { bytes, inMemory };
  const text = decode(bytes);
  const encoded = encode(text, encoding) ?? encode(escapeUnicode(text), encoding) ?? Buffer.from(escapeUnicode(text));
  return { bytes: encoded, inMemory };
}

/**
 * Returns the bytes with a replacement character for each one that is invalid in the encoding, as javac would read them
 * if it let them pass. Returns undefined if all are valid.
 */
export function withInvalidBytesReplaced(bytes: Buffer, encoding: string | undefined): Buffer | undefined {
  if (isUtf8Name(encoding)) return isUtf8(bytes) ? undefined : Buffer.from(bytes.toString());
  const text = decode(bytes, encoding);
  return text.includes(REPLACEMENT) ? encode(text.replaceAll(REPLACEMENT, escapeUnicode), encoding) : undefined;
}

/** Whether the stream holds just what gulp.src made of the file on disk. */
function isUnchanged(streamed: Buffer, onDisk: Buffer): boolean {
  const asGulpReads = (bytes: Buffer): string => bytes.toString().replace(/^\uFEFF/, '');
  return streamed.equals(onDisk) || (isUtf8(streamed) && asGulpReads(streamed) === asGulpReads(onDisk));
}

/** Escapes all but ASCII, for an encoding that lacks some characters. Java reads such escapes anywhere in a source. */
const escapeUnicode = (text: string): string =>
  text.replace(/[\u0080-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
