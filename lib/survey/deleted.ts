import { realpathSync } from 'node:fs';
import path from 'node:path';
import type { Ledger } from '../model/ledger.js';
import { isFile } from '../system/stat.js';
import { listFolder } from '../system/walk.js';

/** The ledger's sources that are no longer on disk. One that is listed under another name counts as deleted. */
export function findDeleted(ledger: Ledger, listed: ReadonlySet<string>): Set<string> {
  // An implicit source may lie in a jar, and then has no file of its own.
  const candidates = ledger
    .filter(
      ({ kind, source = '' }) =>
        (kind === 'file' || (kind === 'implicit' && source.endsWith('.java'))) && !listed.has(source),
    )
    .flatMap(({ source }) => source ?? []);
  let isAlias: ((file: string) => boolean) | undefined;
  return new Set(candidates.filter((file) => !isFile(file) || (isAlias ??= aliasOf(listed))(file)));
}

function aliasOf(listed: ReadonlySet<string>): (file: string) => boolean {
  const files = [...listed].filter(isFile);
  const identities = new Set(files.map((file) => realpathSync.native(file)));
  const folded = new Set(files.map(fold));
  // After a rename that changes only letter case, some file systems still answer to the old name, even in realpath.
  return (file) => identities.has(realpathSync.native(file)) || (folded.has(fold(file)) && !isSpeltAsOnDisk(file));
}

const fold = (file: string): string => file.normalize().toLowerCase();

function isSpeltAsOnDisk(file: string): boolean {
  const folder = path.dirname(file);
  if (folder === file) return true;
  const [name, names] = [path.basename(file), listFolder(folder).map((entry) => entry.name)];
  return (names.includes(name) || !names.some((other) => fold(other) === fold(name))) && isSpeltAsOnDisk(folder);
}
