import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { fileSetOf } from '../model/ledger.js';
import { hashOf, type Stamp } from '../model/stamp.js';
import type { ResourceFolder, ResourceStep } from '../model/steps.js';
import type { Store } from '../model/task.js';
import { readLedger } from '../state/ledger.js';
import { forgetOriginal } from '../state/originals.js';
import { storeFor } from '../state/store.js';
import { createSelection } from '../survey/sources/selection.js';
import { hashFile, keyOf } from '../system/hash.js';
import { isIgnoredByDefault } from '../system/ignored.js';
import { isInside, nameUnder, unique } from '../system/paths.js';
import { stampFile } from '../system/stamp.js';
import { isFile, sizeAndTimeOf } from '../system/stat.js';
import { walk } from '../system/walk.js';
import { Copier, type FileChanges } from './copier.js';
import { isWorthWatching } from './footprint.js';
import { runWithTool, type Preparation } from './preparation.js';
import type { CopyRecord } from './prepared.js';
import { firstDifference } from './step-inputs.js';

/** A resource, as one step takes it. */
interface Origin {
  readonly file: string;
  readonly step: ResourceStep;
  readonly isFiltered: boolean;
}

/** A resource that only the tool can write. */
interface FilterJob {
  readonly target: string;
  readonly origins: readonly Origin[];
  readonly before: Stamp | undefined;
  readonly record: Omit<CopyRecord, 'stamp'>;
}

/** Brings the outputs of some resource steps up to date. `group` names them in the record. The caller holds the lock. */
export async function updateResources(
  group: string,
  steps: readonly ResourceStep[],
  preparation: Preparation,
  changes: FileChanges,
): Promise<void> {
  for (const warning of steps.flatMap(({ warnings }) => warnings)) preparation.log.warn(warning);
  for (const file of steps.flatMap(({ filterFiles }) => filterFiles)) preparation.footprint?.reads(file);
  const copier = new Copier(preparation.store, group, changes);
  const wanted = findResources(steps, preparation);
  try {
    // Removing comes first, as a file may give way to a folder, or to its own name in other letters.
    for (const target of Object.keys(copier.previous))
      if (!wanted.has(target)) removeResource(target, copier, preparation);
    const keyFor = keyMaker(steps, preparation);
    const jobs = [...wanted].flatMap(([target, origins]) => update(target, origins, keyFor, copier, preparation) ?? []);
    if (jobs.length > 0) await filter(jobs, steps, copier, preparation);
    preparation.footprint?.leaves(() => [...wanted.keys()]);
  } finally {
    copier.save();
  }
}

/** Returns the resources by the paths that they go to. Several may go to one. */
function findResources(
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
    for (const file of walk(folder, { enter })) {
      const name = nameUnder(file, folder);
      if (!selects(name)) continue;
      const target = path.join(output, name);
      if (target !== file) wanted.set(target, [...(wanted.get(target) ?? []), { file, step, isFiltered }]);
    }
  };
  for (const step of steps)
    for (const folder of [...step.folders, ...(step.takesAddedFolders ? added : [])]) addFolder(folder, step);
  return wanted;
}

/** Returns the key of a copy: all that decides its contents, apart from its sources. */
type KeyMaker = (origins: readonly Origin[], variables: readonly string[]) => string;

function keyMaker(steps: readonly ResourceStep[], { project, tool }: Preparation): KeyMaker {
  let values: string | undefined;
  return (origins, variables) => {
    if (origins.length === 1 && !origins[0]?.isFiltered) return '';
    // Any build file or setting can give a value to a property.
    const filters = steps.flatMap(({ filterFiles }) => filterFiles);
    values ??= keyOf([project.inputs.file, project.inputs.variable, tool.args, filters.map(sizeAndTimeOf)]);
    return variables.length === 0 ? values : keyOf([values, variables.map((name) => process.env[name])]);
  };
}

/** Copies one resource if it is due, unless only the tool can write it. It then returns that job. */
function update(
  target: string,
  origins: readonly Origin[],
  keyFor: KeyMaker,
  copier: Copier,
  preparation: Preparation,
): FilterJob | undefined {
  const previous = copier.previous[target];
  const sources: Record<string, Stamp> = {};
  for (const { file } of origins) {
    const stamp = stampFile(file, previous?.sources[file], hashFile);
    if (stamp) sources[file] = stamp;
  }
  const [source, ...rivals] = Object.entries(sources);
  if (!source) return undefined;
  const before = copier.stampOf(target);
  if (
    before &&
    previous?.key === keyFor(origins, previous?.variables ?? []) &&
    !firstDifference(previous.sources, sources)
  ) {
    const isIntact = copier.isIntact(target, before);
    if (isIntact) copier.keep(target, { ...previous, sources, stamp: before });
    // A processor may have merged its own lines into the resource.
    if (isIntact || isCompilerOutput(target, preparation)) return undefined;
  }

  const effects = origins.flatMap(({ file, step, isFiltered }) =>
    isFiltered ? [step.judgeFiltering(file, readFileSync(file))] : [],
  );
  const variables = unique(effects.flatMap((effect) => effect.variables));
  const record = { sources, key: keyFor(origins, variables), variables };
  // Which of several files wins depends on the tool's version.
  if (rivals.length > 0 || effects.some(({ changesFile }) => changesFile)) return { target, origins, before, record };
  const [file, stamp] = source;
  if (!before || hashOf(before) !== hashOf(stamp)) copier.copy(file, target);
  copier.noteWritten(target, before, record);
  return undefined;
}

/** Has the tool write the resources that it would change. */
async function filter(
  jobs: readonly FilterJob[],
  steps: readonly ResourceStep[],
  copier: Copier,
  preparation: Preparation,
): Promise<void> {
  // A tool may pass over a file that is newer than its source, though a clean build would have taken it.
  for (const { target, origins } of jobs) if (origins.length > 1) rmSync(target, { force: true });
  const origins = jobs.flatMap((job) => job.origins);
  // A step writes all its files, so the later steps must then write over them again.
  const needed = steps.slice(steps.findIndex((step) => origins.some((origin) => origin.step === step)));
  copier.save();
  await runWithTool(preparation, needed, `${origins[0]?.file} needs filtering`);
  for (const { target, before, record } of jobs) copier.noteWritten(target, before, record);
}

/** Removes the copy of a resource that is gone, unless someone else has written over it. */
function removeResource(target: string, copier: Copier, preparation: Preparation): void {
  const { classes, subproject } = preparation.sourceSet;
  const isMerged = isCompilerOutput(target, preparation);
  // Without the file, and the copy that was kept of it, the processor runs again and starts from nothing.
  if (isMerged) forgetOriginal(target, classStore(preparation));
  const root = isInside(target, classes) ? classes : subproject.buildFolder;
  if (isFile(target) && (isMerged || copier.isIntact(target, copier.stampOf(target)))) copier.remove(target, root);
  else copier.forget(target);
}

const classStore = (preparation: Preparation): Store =>
  storeFor({ ...preparation, config: { ...preparation.config, destdir: preparation.sourceSet.classes } }, undefined);

const isCompilerOutput = (file: string, preparation: Preparation): boolean =>
  fileSetOf(readLedger(classStore(preparation)) ?? []).has(file);
