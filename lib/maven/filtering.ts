import { isAscii, isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { FilterEffect } from '../model/steps.js';
import { unique } from '../system/paths.js';
import { isFile } from '../system/stat.js';
import { isUtf8Name } from '../system/text.js';

// Maven's filtering is not imitated. This file only tells whether it could change a file, which Maven must then write.

/** How an execution of the resources plugin filters. */
export interface FilterSettings {
  /** Each is the text on both sides of an expression, or has a `*` where the expression stands. */
  readonly delimiters: readonly string[];
  readonly escapeString: string | undefined;
  readonly unfilteredExtensions: readonly string[];
  /** The encodings, which are empty where the pom sets none. */
  readonly encoding: string;
  readonly propertiesEncoding: string;
  /** Whether an earlier mojo sets properties whose names are not known. */
  readonly hasFurtherProperties: boolean;
}

/** The names to which filtering can give a value. */
export interface FilterNames {
  readonly properties: readonly string[];
  readonly getters: readonly string[];
  readonly files: readonly string[];
}

/** The words with which an expression names one of Maven's objects, or the environment. */
const OBJECTS = ['project', 'pom', 'settings', 'session', 'localRepository', 'env', 'maven'];

/** Tells what filtering would do to a file. */
export function judgeFiltering(
  file: string,
  contents: Buffer,
  settings: FilterSettings,
  names: FilterNames,
): FilterEffect {
  const extension = path.extname(file).slice(1).toLowerCase();
  if (settings.unfilteredExtensions.includes(extension)) return { changesFile: false, variables: [] };
  const text = contents.toString();
  const expressions = unique(settings.delimiters.flatMap((delimiter) => expressionsIn(text, delimiter)));
  const filters = names.files.filter(isFile).map((filter) => readFileSync(filter, 'utf8'));
  const hasValue = (expression: string): boolean => {
    const [start = ''] = expression.split(/[.[(]/);
    return (
      (settings.hasFurtherProperties && /^[\w.:-]+$/.test(expression)) ||
      names.properties.includes(expression) ||
      OBJECTS.includes(start) ||
      names.getters.includes(start) ||
      filters.some((filter) => filter.includes(expression))
    );
  };
  const { escapeString } = settings;
  const encoding = extension === 'properties' ? settings.propertiesEncoding : settings.encoding;
  return {
    changesFile:
      expressions.some(hasValue) ||
      (escapeString !== undefined && text.includes(escapeString)) ||
      !survivesDecoding(contents, encoding),
    variables: [...expressions, ...filters].flatMap((part) =>
      [...part.matchAll(/\benv\.(\w+)/g)].map(([, name = '']) => name),
    ),
  };
}

/** Returns each text that follows an opening delimiter, as far as the next closing one. */
function expressionsIn(text: string, delimiter: string): string[] {
  const [open = '', close = open] = delimiter.split('*');
  const expressions: string[] = [];
  for (let start = text.indexOf(open); start >= 0 && open !== ''; start = text.indexOf(open, start + 1)) {
    const end = text.indexOf(close, start + open.length);
    if (end < 0) break;
    if (end > start + open.length) expressions.push(text.slice(start + open.length, end));
  }
  return expressions;
}

/** Whether a file surely comes out the same when it is decoded and encoded again. */
function survivesDecoding(contents: Buffer, encoding: string): boolean {
  if (/^(ISO-?8859-1|latin1)$/i.test(encoding)) return true;
  if (encoding !== '' && isUtf8Name(encoding)) return isUtf8(contents);
  return isAscii(contents) && !/16|32/.test(encoding);
}
