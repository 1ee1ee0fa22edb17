import path from 'node:path';
import type { Inputs } from '../model/inputs.js';
import type { SourceRecord, SourceRecords } from '../model/state.js';
import { packagePart } from '../model/names.js';
import type { Change, Revision } from './changes.js';
import { packagesInJars } from './jars.js';

/** The packages that may have ceased to exist, in some module. Their parents count too, as one below keeps them alive. */
export function emptiedPackages(
  revisions: readonly Revision[],
  libraryChanges: readonly Change[],
  records: SourceRecords,
  inputs: Inputs,
): Set<string> {
  const emptied = new Set<string>();
  const mark = (left: readonly string[], remaining: () => string[]): void => {
    const filled = new Set(left.length > 0 ? remaining() : []);
    for (let name of left) for (; name !== '' && !filled.has(name); name = packagePart(name)) emptied.add(name);
  };
  const declaredIn = (module: string | undefined): string[] =>
    [...records.values()].flatMap((record) => (record.module === module ? record.declares : []));

  for (const module of new Set(revisions.map(({ record }) => record?.module))) {
    mark(revisions.filter(({ record }) => record?.module === module).flatMap(packagesLeftBy), () =>
      packagesOf(declaredIn(module)),
    );
  }
  const removed = libraryChanges.filter(({ kind }) => kind === 'was removed').map(({ name }) => packagePart(name));
  mark(removed, () => [
    ...packagesOf([...Object.keys(inputs.library), ...declaredIn(undefined)]),
    ...packagesInJars(inputs),
  ]);
  return emptied;
}

const packagesOf = (classes: readonly string[]): string[] =>
  classes.filter((name) => !name.endsWith('package-info')).map(packagePart);

function packagesLeftBy({ file, record, after }: Revision): string[] {
  if (!record) return [];
  const left = record.declares.filter((name) => !after?.classes[name]).map(packagePart);
  return after || isInPlace(file, record) ? left : [...left, ...packagesSuggestedBy(file)];
}

const isInPlace = (file: string, { declares }: SourceRecord): boolean =>
  declares.some(
    (name) => name.includes('.') && path.dirname(file).endsWith(path.sep + packagePart(name).replaceAll('.', path.sep)),
  );

/** On the source path, any file makes its folder's package exist. Its root is not on record, so every one is tried. */
function packagesSuggestedBy(file: string): string[] {
  const folders = path.dirname(file).split(path.sep).slice(1);
  return folders.map((_folder, start) => folders.slice(start).join('.'));
}
