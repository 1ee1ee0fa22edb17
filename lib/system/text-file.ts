import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { BuildError } from './errors.js';
import { isFile } from './stat.js';
import { decode, byteOrderMarkEncoding } from './text.js';

/**
 * Returns the text of a settings file. It is read as Unicode if it has a byte order mark or is valid UTF-8, and
 * otherwise in `encoding`. `origin` tells the user, in an error, which setting named the file.
 */
export function readTextFile(file: string, origin: string, encoding: string | undefined): string {
  if (!isFile(file)) throw new BuildError(`${origin} names ${file}, which is not a file.`);
  const bytes = readFileSync(file);
  const isUnicode = byteOrderMarkEncoding(bytes) !== undefined || isUtf8(bytes);
  const text = decode(bytes, isUnicode ? undefined : encoding);
  const isGarbled = text.includes('\0') || (!isUtf8(bytes) && text.includes('\uFFFD'));
  if (isGarbled) throw new BuildError(`${origin} names ${file}, which is not UTF-8. Save it as UTF-8.`);
  return text;
}
