import { realpathSync } from 'node:fs';
import path from 'node:path';
import type { Ledger } from '../model/ledger.js';
import { isFile } from '../system/stat.js';
import { listFolder } from '../system/walk.js';

/**
 * Returns the ledger's sources that are no longer on disk. A source that the task now lists under another name, such as
 * through a link, counts as deleted too.
 */
export function findDeleted(ledger: Ledger, listed: ReadonlySet<string>): Set<string> {
  // An implicit source may lie in a jar, and then has no file of its own.
  const candidates = ledger
    .filter(({ kind, source }) => kind === 'file' || (kind === 'implicit' && source.endsWith('.java')))
    .flatMap(({ source }) => (source === undefined || listed.has(source) ? [] : source));
  let isAlias: ((file: string) => boolean) | undefined;
  const isDeleted = (file: string): boolean => {
    if (!isFile(file)) return true;
    isAlias ??= aliasTest(listed);
    return isAlias(file);
  };
  return new Set(candidates.filter(isDeleted));
}

/** Returns a test of whether a path is another name for one of the listed files. */
function aliasTest(listed: ReadonlySet<string>): (file: string) => boolean {
  const files = [...listed].filter(isFile);
  const realPaths = new Set(files.map((file) => realpathSync.native(file)));
  const folded = new Set(files.map(fold));
  // After a rename that changes only letter case, some file systems still answer to the old name, even in realpath.
  return (file) => realPaths.has(realpathSync.native(file)) || (folded.has(fold(file)) && !isSpeltAsOnDisk(file));
}

/** Removes the differences of letter case and Unicode form, which some file systems ignore. */
const fold = (file: string): string => file.normalize().toLowerCase();

/** Whether no part of a path differs in letter case or Unicode form from the name that its folder lists. */
function isSpeltAsOnDisk(file: string): boolean {
  const folder = path.dirname(file);
  if (folder === file) return true;
  const name = path.basename(file);
  const names = listFolder(folder).map((entry) => entry.name);
  return (names.includes(name) || !names.some((other) => fold(other) === fold(name))) && isSpeltAsOnDisk(folder);
}
