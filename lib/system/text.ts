import type iconvLite from 'iconv-lite';
import { loadPackage } from './load-package.js';

const BYTE_ORDER_MARKS: readonly (readonly [hex: string, encoding: string])[] = [
  ['fffe0000', 'UTF-32LE'],
  ['0000feff', 'UTF-32BE'],
  ['efbbbf', 'UTF-8'],
  ['fffe', 'UTF-16LE'],
  ['feff', 'UTF-16BE'],
];

// Loaded on demand, as nearly all text is UTF-8.
const iconv = (): typeof iconvLite => loadPackage<typeof iconvLite>('iconv-lite');

// Java spells some names with a prefix of its own.
const iconvName = (encoding: string): string => encoding.replace(/^x-/i, '');

export const isUtf8Name = (encoding: string | undefined): boolean =>
  encoding === undefined || /^utf-?8$/i.test(encoding);

/** The encoding that a byte order mark declares. */
export function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  return BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
}

/** A byte order mark beats `encoding`, and is dropped. An encoding known only to Java is read as Latin-1. */
export function decode(bytes: Buffer, encoding?: string): string {
  const actual = markedEncoding(bytes) ?? encoding ?? 'UTF-8';
  if (isUtf8Name(actual)) return bytes.toString().replace(/^\uFEFF/, '');
  return iconv().encodingExists(iconvName(actual))
    ? iconv().decode(bytes, iconvName(actual))
    : bytes.toString('latin1');
}

/** Undefined when the encoding is unknown or cannot hold the text. */
export function encode(text: string, encoding: string | undefined): Buffer | undefined {
  if (encoding === undefined || isUtf8Name(encoding)) return text.isWellFormed() ? Buffer.from(text) : undefined;
  if (!iconv().encodingExists(iconvName(encoding))) return undefined;
  const bytes = iconv().encode(text, iconvName(encoding));
  return decode(bytes, encoding) === text ? bytes : undefined;
}
