import path from 'node:path';
import type { SourceRecord } from '../model/state.js';
import { packagePart } from '../model/names.js';
import type { ChangeSet, Revision } from './changes.js';
import { packagesInJars } from './jars.js';

/**
 * Returns the packages that may have ceased to exist in some module, which makes `import q.*` or `exports q` an error.
 * Their parents count too, as a parent may have existed only through its subpackage.
 */
export function emptiedPackages({ revisions, libraryChanges, records, inputs }: ChangeSet): Set<string> {
  const emptied = new Set<string>();
  // `left` are the packages that lost a class. Finding those that still have one is slow, so it is done only on demand.
  const addEmptied = (left: readonly string[], findFilled: () => string[]): void => {
    const filled = new Set(left.length > 0 ? findFilled() : []);
    for (const start of left)
      for (let name = start; name !== '' && !filled.has(name); name = packagePart(name)) emptied.add(name);
  };
  const declaredIn = (module: string | undefined): string[] =>
    [...records.values()].flatMap((record) => (record.module === module ? record.declares : []));

  for (const module of new Set(revisions.map(({ record }) => record?.module))) {
    const left = revisions.filter(({ record }) => record?.module === module).flatMap(packagesLeftBy);
    addEmptied(left, () => packagesOf(declaredIn(module)));
  }
  const removed = libraryChanges.filter(({ kind }) => kind === 'was removed').map(({ name }) => packagePart(name));
  addEmptied(removed, () => [
    ...packagesOf([...Object.keys(inputs.library), ...declaredIn(undefined)]),
    ...packagesInJars(inputs),
  ]);
  return emptied;
}

const packagesOf = (classes: readonly string[]): string[] =>
  classes.filter((name) => !name.endsWith('package-info')).map(packagePart);

/** Returns the packages from which a revision removes a class or a file. */
function packagesLeftBy({ file, record, after }: Revision): string[] {
  if (!record) return [];
  const left = record.declares.filter((name) => !after?.classes[name]).map(packagePart);
  return after || liesInPackageFolder(file, record) ? left : [...left, ...packagesSuggestedBy(file)];
}

const liesInPackageFolder = (file: string, { declares }: SourceRecord): boolean =>
  declares.some(
    (name) => name.includes('.') && path.dirname(file).endsWith(path.sep + packagePart(name).replaceAll('.', path.sep)),
  );

/**
 * Returns every package that a file's folder could stand for. On the source path, any file makes its folder's package
 * exist, even one that declares nothing. The file's root is not on record, so every possible root is tried.
 */
function packagesSuggestedBy(file: string): string[] {
  const folders = path.dirname(file).split(path.sep).slice(1);
  return folders.map((_folder, start) => folders.slice(start).join('.'));
}
