import path from 'node:path';
import type { ResourceFolder, ResourceStep } from '../model/steps.js';
import { createSelection } from '../survey/sources/selection.js';
import { keyOf } from '../system/hash.js';
import { isIgnoredByDefault } from '../system/ignored.js';
import { nameUnder } from '../system/paths.js';
import { filesAt } from '../system/walk.js';
import { isWorthWatching } from './footprint.js';
import type { Preparation } from './preparation.js';

/** A resource, as one step takes it. */
export interface Origin {
  readonly file: string;
  readonly step: ResourceStep;
  readonly isFiltered: boolean;
}

/** Returns the resources by the paths that they go to. Several may go to one. */
export function findResources(
  steps: readonly ResourceStep[],
  { config, store, footprint }: Preparation,
): Map<string, Origin[]> {
  const added = Object.values(store.read().steps).flatMap(({ resources }) => resources);
  const wanted = new Map<string, Origin[]>();
  const addFolder = (
    { folder, includes, excludes, targetPath, isFiltered }: ResourceFolder,
    step: ResourceStep,
  ): void => {
    const patterns = { includes, excludes, includesfile: [], excludesfile: [], casesensitive: true };
    const selection = createSelection({ ...config, ...patterns, defaultexcludes: false });
    const output = path.resolve(step.output, targetPath);
    const enter = (inner: string): boolean =>
      inner !== config.cachedir && inner !== step.output && selection.mayReach(nameUnder(inner, folder));
    const selects = (name: string): boolean =>
      selection.selects(name) && !(step.hasDefaultExcludes && isIgnoredByDefault(name));
    footprint?.reads(folder, {
      key: keyOf([includes, excludes, step.hasDefaultExcludes]),
      enters: (name) => selection.mayReach(name) && !(step.hasDefaultExcludes && isIgnoredByDefault(name)),
      reads: (name) => selects(name) && isWorthWatching(name),
    });
    for (const file of filesAt(folder, { enter })) {
      const name = file === folder ? path.basename(file) : nameUnder(file, folder);
      if (!selects(name)) continue;
      const target = path.join(output, name);
      if (target !== file) wanted.set(target, [...(wanted.get(target) ?? []), { file, step, isFiltered }]);
    }
  };
  for (const step of steps)
    for (const folder of [...step.folders, ...(step.takesAddedFolders ? added : [])]) addFolder(folder, step);
  return wanted;
}
