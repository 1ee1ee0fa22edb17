import { isUtf8 } from 'node:buffer';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { StagedFile } from '../model/compilation.js';
import { warningMessage, type Message } from '../model/result.js';
import { escapeRegExp } from '../state/portable.js';
import { realPathOf } from '../system/real-path.js';

/** The ways to spell a path: as it is, with forward slashes, in a string literal, and in a URI. */
const SPELLINGS: readonly ((file: string) => string)[] = [
  (file) => file,
  (file) => file.replaceAll(path.sep, '/'),
  (file) => file.replaceAll('\\', '\\\\'),
  (file) => pathToFileURL(file).pathname,
];

/** Returns a function that puts real folders for staged ones in a text. `folders` maps each staged one to the real one. */
export function pathRestorer(staging: string, folders: ReadonlyMap<string, string>): (text: string) => string {
  return (text) => {
    if (!text.includes(path.basename(staging))) return text;
    const replacements = new Map<string, string>();
    for (const spell of SPELLINGS) {
      for (const [staged, real] of folders) {
        // A root ends in a separator, so its staged folder must take the following one with it.
        const end = real.endsWith(path.sep) ? path.sep : '';
        for (const form of [staged, realPathOf(staged)].map((folder) => spell(folder + end)))
          if (!replacements.has(form)) replacements.set(form, spell(real));
      }
    }
    const longestFirst = [...replacements.keys()].sort((a, b) => b.length - a.length);
    const anyFolder = new RegExp(longestFirst.map(escapeRegExp).join('|'), 'g');
    return text.replace(anyFolder, (form) => replacements.get(form) ?? form);
  };
}

/**
 * Rewrites the processors' text files that hold a path in the staging folder, which is about to be removed. Returns a
 * warning for each file in which such a path remains.
 */
export function restorePathsIn(
  files: readonly StagedFile[],
  staging: string,
  restore: (text: string) => string,
): Message[] {
  // The folder's name is random and needs no escaping, so it shows the path in any spelling.
  const name = path.basename(staging);
  return files.flatMap(({ from, to, source }) => {
    const bytes = source === undefined ? readFileSync(from) : undefined;
    if (!bytes?.includes(name)) return [];
    const text = isUtf8(bytes) && !bytes.includes(0) ? restore(bytes.toString()) : undefined;
    if (text !== undefined) writeFileSync(from, text);
    if (text?.includes(name) === false) return [];
    const advice = 'With "incremental": false, processors see the real output folders.';
    return [warningMessage(`${to} holds the path of a temporary folder, which a processor wrote. ${advice}`)];
  });
}
