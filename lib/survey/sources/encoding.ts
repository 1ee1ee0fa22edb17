import { isUtf8 } from 'node:buffer';
import { decode, encode, isUtf8Name, byteOrderMarkEncoding } from '../../system/text.js';

interface Choice {
  /** In the encoding that the compiler is told. */
  bytes: Buffer;
  inMemory: boolean;
  fault?: { message: string; line: number };
}

const REPLACEMENT = '\uFFFD';
const SET_ENCODING =
  'Set the option "encoding" to the encoding it was saved in, such as "windows-1252", or save it as UTF-8.';

/**
 * gulp.src decodes every file as UTF-8, which damages any other encoding. So the bytes on disk count, unless a plugin
 * changed the file. javac rejects a byte order mark, so a marked file is converted.
 */
export function chooseBytes(given: Buffer | undefined, disk: Buffer | undefined, encoding: string | undefined): Choice {
  const inMemory = given !== undefined && !(disk && isUnchanged(given, disk));
  const bytes = (inMemory ? given : disk) ?? Buffer.alloc(0);
  const refuse = (message: string, text: string, at = REPLACEMENT): Choice => ({
    bytes,
    inMemory,
    fault: { message, line: text.slice(0, Math.max(0, text.indexOf(at))).split(/\r\n?|\n/).length },
  });

  const marked = byteOrderMarkEncoding(bytes);
  const isText = marked !== undefined || isUtf8Name(encoding) || (inMemory && isUtf8(bytes));
  if (!isText) return { bytes, inMemory };
  if (isUtf8Name(marked) && !isUtf8(bytes))
    return refuse(`The source is not valid UTF-8. ${SET_ENCODING}`, decode(bytes));
  if (!marked && isUtf8Name(encoding) && bytes.subarray(0, 4).includes(0)) {
    return refuse(
      'The source looks like UTF-16 without a byte order mark. Set the option "encoding" to "UTF-16LE" or "UTF-16BE", or save it as UTF-8.',
      '',
    );
  }
  if (inMemory && disk && !isUtf8(disk) && isUtf8(bytes) && bytes.includes(REPLACEMENT)) {
    return refuse(
      'gulp.src read this source as UTF-8, which it is not, and a plugin then changed the damaged text. ' +
        `Give gulp.src the file's encoding: gulp.src(globs, { encoding: '${byteOrderMarkEncoding(disk) ?? encoding ?? '...'}' }).`,
      decode(bytes),
    );
  }
  if (!marked && isUtf8Name(encoding)) return { bytes, inMemory };
  const text = decode(bytes);
  return { bytes: encode(text, encoding) ?? encode(escaped(text), encoding) ?? Buffer.from(escaped(text)), inMemory };
}

function isUnchanged(given: Buffer, disk: Buffer): boolean {
  const asGulpReads = (bytes: Buffer): string => bytes.toString().replace(/^\uFEFF/, '');
  return given.equals(disk) || (isUtf8(given) && asGulpReads(given) === asGulpReads(disk));
}

// Unicode escapes carry the characters that the encoding lacks. Java reads them anywhere in a source.
const escaped = (text: string): string =>
  text.replace(/[\u0080-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
