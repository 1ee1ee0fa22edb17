import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { BuildError } from './errors.js';
import { isFile } from './stat.js';
import { decode, markedEncoding } from './text.js';

/** Reads a file of settings as Unicode, or else in `encoding`. `origin` says who named it, for the errors. */
export function readTextFile(file: string, origin: string, encoding: string | undefined): string {
  if (!isFile(file)) throw new BuildError(`${origin} names ${file}, which is not a file.`);
  const bytes = readFileSync(file);
  const isUnicode = markedEncoding(bytes) !== undefined || isUtf8(bytes);
  const text = decode(bytes, isUnicode ? undefined : encoding);
  if (text.includes('\0') || (!isUtf8(bytes) && text.includes('\uFFFD')))
    throw new BuildError(`${origin} names ${file}, which is not UTF-8. Save it as UTF-8.`);
  return text;
}
