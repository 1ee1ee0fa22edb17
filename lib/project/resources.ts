import { readFileSync, rmSync } from 'node:fs';
import { fileSetOf } from '../model/ledger.js';
import { hashOf, type Stamp } from '../model/stamp.js';
import type { ResourceStep } from '../model/steps.js';
import type { Store } from '../model/task.js';
import { readLedger } from '../state/ledger.js';
import { forgetOriginal } from '../state/originals.js';
import { storeFor } from '../state/store.js';
import { hashFile, keyOf } from '../system/hash.js';
import { isInside, unique } from '../system/paths.js';
import { stampFile } from '../system/stamp.js';
import { isFile, sizeAndTimeOf } from '../system/stat.js';
import { Copier, type FileChanges } from './copier.js';
import { findResources, type Origin } from './find-resources.js';
import { runWithTool, type Preparation } from './preparation.js';
import type { CopyRecord } from './prepared.js';
import { firstDifference } from './step-inputs.js';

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
    if (steps.some(({ isUnpredictable }) => isUnpredictable)) {
      await updateAtOnce(steps, [...wanted.values()].flat(), copier, preparation);
      return;
    }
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

/** Has the tool write all resources if any has changed, for steps whose outputs cannot be told from their sources. */
async function updateAtOnce(
  steps: readonly ResourceStep[],
  origins: readonly Origin[],
  copier: Copier,
  preparation: Preparation,
): Promise<void> {
  const { project, tool, footprint } = preparation;
  const sources = origins.map(({ file }) => [file, sizeAndTimeOf(file)]).sort();
  const key = keyOf([sources, project.inputs.file, project.inputs.variable, tool.args]);
  const before = new Map(Object.keys(copier.previous).map((target) => [target, copier.stampOf(target)]));
  const isCurrent = ([target, stamp]: [string, Stamp | undefined]): boolean =>
    copier.previous[target]?.key === key && copier.isIntact(target, stamp);
  let targets = [...before.keys()];
  if (before.size === 0 ? origins.length > 0 : ![...before].every(isCurrent)) {
    const reason = 'a resource changed, and the build has its own rules for where resources go';
    const runs = await runWithTool(
      preparation,
      steps,
      reason,
      steps.map(({ output }) => output),
    );
    targets = runs.flatMap(({ written }) => written);
    const written = new Set(targets);
    for (const target of before.keys()) if (!written.has(target)) removeResource(target, copier, preparation);
    for (const target of written) copier.noteWritten(target, before.get(target), { sources: {}, key, variables: [] });
  }
  footprint?.leaves(() => targets);
}

/** Removes the copy of a resource that is gone, unless someone else has written over it. */
function removeResource(target: string, copier: Copier, preparation: Preparation): void {
  const { classes, otherOutputs, subproject } = preparation.sourceSet;
  const isMerged = isCompilerOutput(target, preparation);
  // Without the file, and the copy that was kept of it, the processor runs again and starts from nothing.
  if (isMerged) forgetOriginal(target, classStore(preparation));
  const root = [classes, ...otherOutputs].find((folder) => isInside(target, folder)) ?? subproject.buildFolder;
  if (isFile(target) && (isMerged || copier.isIntact(target, copier.stampOf(target))))
    copier.remove(target, root, preparation.log);
  else copier.forget(target);
}

const classStore = (preparation: Preparation): Store =>
  storeFor({ ...preparation, config: { ...preparation.config, destdir: preparation.sourceSet.classes } }, undefined);

const isCompilerOutput = (file: string, preparation: Preparation): boolean =>
  fileSetOf(readLedger(classStore(preparation)) ?? []).has(file);
