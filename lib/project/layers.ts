import path from 'node:path';
import { filesIn } from '../model/ledger.js';
import type { Project, Unit } from '../model/project.js';
import { hashOf } from '../model/stamp.js';
import type { Setup } from '../model/task.js';
import { readLedger } from '../state/ledger.js';
import { storeFor } from '../state/store.js';
import { hashFile, keyOf } from '../system/hash.js';
import { nameUnder } from '../system/paths.js';
import { stampFile } from '../system/stamp.js';
import { walk } from '../system/walk.js';
import { Copier, type FileChanges } from './copier.js';
import { PreparedStore } from './prepared.js';

// A build file may compile the same sources twice into one folder, and the later classes replace the earlier ones. Two
// tasks that did so would undo each other's work in every build. So the earlier unit is built as a layer, in a folder of
// its own. The later unit has the layer on its classpath, and what it does not replace is then copied from there.

/** Returns the folder in which an overwritten unit is built. */
export const layerOf = ({ sourceSet, name }: Unit, setup: Setup): string =>
  path.join(new PreparedStore(sourceSet, setup).folder, `layer-${keyOf(name)}`);

/** Returns the layers that a unit is built on, the latest first. */
export function layersBelow(unit: Unit, { units }: Project, setup: Setup): string[] {
  const sameFolder = units.filter(
    ({ sourceSet, options }) => sourceSet === unit.sourceSet && options.destdir === unit.options.destdir,
  );
  const earlier = sameFolder.slice(0, sameFolder.indexOf(unit)).reverse();
  // The layers below a unit that writes into the real folder have been copied there by now.
  const end = earlier.findIndex(({ isOverwritten }) => !isOverwritten);
  return earlier.slice(0, end < 0 ? undefined : end).map((layer) => layerOf(layer, setup));
}

/**
 * Keeps the copies from a unit's layers current. `setup` is that of the unit's own task. Before that is built, only the
 * copies are removed that the layers no longer have, so that the compiler cannot find them.
 */
export async function mergeLayers(
  unit: Unit,
  project: Project,
  setup: Setup,
  moment: 'before' | 'after',
  changes: FileChanges,
): Promise<void> {
  const { destdir } = setup.config;
  const store = new PreparedStore(unit.sourceSet, setup);
  const group = `layers of ${unit.name}`;
  const layers = layersBelow(unit, project, setup);
  const hasCopies = Object.keys(store.read().copies[group] ?? {}).length > 0;
  if (unit.isOverwritten || destdir === undefined || (layers.length === 0 && !hasCopies)) return;
  await store.locked(() => {
    const taskStore = storeFor(setup, undefined);
    const entries = readLedger(taskStore)?.filter(({ task }) => task.selection === taskStore.taskId.selection);
    const replaced = new Set(filesIn(entries ?? []));
    const wanted = new Map<string, string>();
    for (const layer of layers.toReversed())
      for (const file of walk(layer)) wanted.set(path.join(destdir, nameUnder(file, layer)), file);
    const copier = new Copier(store, group, changes);
    for (const target of Object.keys(copier.previous)) {
      if (replaced.has(target)) copier.forget(target);
      else if (!wanted.has(target)) copier.remove(target, destdir, setup.log);
    }
    if (moment === 'after') for (const [target, file] of wanted) if (!replaced.has(target)) copy(file, target, copier);
    copier.save();
  });
}

function copy(file: string, target: string, copier: Copier): void {
  const stamp = stampFile(file, copier.previous[target]?.sources[file], hashFile);
  if (!stamp) return;
  const record = { sources: { [file]: stamp }, key: '', variables: [] };
  const before = copier.stampOf(target);
  if (before && hashOf(before) === hashOf(stamp)) return copier.keep(target, { ...record, stamp: before });
  copier.copy(file, target);
  copier.noteWritten(target, before, record);
}
