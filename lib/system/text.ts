import type iconvLite from 'iconv-lite';
import { loadPackage } from './load-package.js';

/** Each byte order mark, and its encoding. UTF-32LE's comes before UTF-16LE's, because it starts with that one. */
const BYTE_ORDER_MARKS: readonly (readonly [hex: string, encoding: string])[] = [
  ['fffe0000', 'UTF-32LE'],
  ['0000feff', 'UTF-32BE'],
  ['efbbbf', 'UTF-8'],
  ['fffe', 'UTF-16LE'],
  ['feff', 'UTF-16BE'],
];

/** Loads iconv-lite on demand. Nearly all text is UTF-8, which does not need it. */
const iconv = (): typeof iconvLite => loadPackage<typeof iconvLite>('iconv-lite');

/** Returns iconv-lite's name for an encoding. Java's name for some has the prefix "x-". */
const iconvName = (encoding: string): string => encoding.replace(/^x-/i, '');

/** Returns whether an encoding's name means UTF-8, which is also the default when there is no name. */
export const isUtf8Name = (encoding: string | undefined): boolean =>
  encoding === undefined || /^utf-?8$/i.test(encoding);

/** Returns the encoding that the byte order mark declares, or undefined if the bytes start with none. */
export function byteOrderMarkEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  return BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
}

/**
 * Decodes bytes to text. A byte order mark overrides `encoding`, and is left out of the text. An encoding that only
 * Java knows is read as Latin-1.
 */
export function decode(bytes: Buffer, encoding?: string): string {
  const actual = byteOrderMarkEncoding(bytes) ?? encoding ?? 'UTF-8';
  if (isUtf8Name(actual)) return bytes.toString().replace(/^\uFEFF/, '');
  const name = iconvName(actual);
  return iconv().encodingExists(name) ? iconv().decode(bytes, name) : bytes.toString('latin1');
}

/** Returns a text's bytes in an encoding, or undefined if the encoding is unknown or cannot represent the text. */
export function encode(text: string, encoding: string | undefined): Buffer | undefined {
  if (encoding === undefined || isUtf8Name(encoding)) return text.isWellFormed() ? Buffer.from(text) : undefined;
  if (!iconv().encodingExists(iconvName(encoding))) return undefined;
  const bytes = iconv().encode(text, iconvName(encoding));
  return decode(bytes, encoding) === text ? bytes : undefined;
}
