import path from 'node:path';
import { GENERATED_FOLDER, type Step, type StepRun } from '../model/steps.js';
import { isEqual } from '../model/state.js';
import { keyOf } from '../system/hash.js';
import { isInside, unique } from '../system/paths.js';
import { exists, statOf } from '../system/stat.js';
import { filesAt } from '../system/walk.js';
import { removeUnlessHeld } from '../system/write.js';
import { noteStepInputs } from './footprint.js';
import { runWithTool, type Preparation } from './preparation.js';
import type { StepRecord } from './prepared.js';
import { firstDifference, hasNothingToRead, stampInputs } from './step-inputs.js';

// Before a generator runs again, what it wrote last time is removed. So the source of a deleted input goes, and the
// generator cannot take itself to be up to date.

/** A file system's clock may lag behind the process's by this much. */
const CLOCK_SLACK_MS = 50;

/** Has the tool run the source set's generators that are due. The caller holds the lock. */
export async function runDueGenerators(preparation: Preparation): Promise<void> {
  const { sourceSet, store } = preparation;
  const generators = sourceSet.steps.filter(({ kind }) => kind === 'generator');
  dropFormerSteps(generators, preparation);
  preparation.footprint?.leaves(() => Object.values(store.read().steps).flatMap(outputsOfFinished));
  const reasons = new Map<Step, string>();
  // Removing one generator's files can make another due, if they share a folder or one reads what the other writes.
  let next = findDue(generators, preparation);
  while (next) {
    reasons.set(next.step, next.reason);
    begin(next.step, preparation);
    next = findDue(
      generators.filter((step) => !reasons.has(step)),
      preparation,
      [...reasons.keys()],
    );
  }
  const due = generators.filter((step) => reasons.has(step));
  if (due.length === 0) return;

  const [reason = ''] = reasons.values();
  const runs = await runWithTool(preparation, due, reason, unique(due.flatMap(({ workFolders }) => workFolders)));
  const records = due.flatMap((step) => {
    const run = runs.find(({ id }) => id === step.id);
    return run ? [[step.id, recordOf(step, run, preparation)] as const] : [];
  });
  store.update(({ steps }) => ({ steps: { ...steps, ...Object.fromEntries(records) } }));
}

/** Returns the first step that must run. `earlier` are those that are already known to. */
function findDue(
  steps: readonly Step[],
  preparation: Preparation,
  earlier: readonly Step[] = [],
): { step: Step; reason: string } | undefined {
  for (const step of steps) {
    const feeder = earlier.find(({ outputs }) => outputs.some((output) => readsFrom(step, output, preparation)));
    const reason = feeder ? `it reads what ${feeder.name} writes` : whyDue(step, preparation);
    if (reason !== undefined) return { step, reason };
  }
  return undefined;
}

const outputsOfFinished = ({ outputs, unfinishedSince }: StepRecord): readonly string[] =>
  unfinishedSince === undefined ? outputs : [];

/** A step that picks some files from the whole project is not taken to read all that lies in the build folder. */
const readsFrom = ({ inputs, patterns }: Step, folder: string, { sourceSet }: Preparation): boolean =>
  inputs
    .filter((input) => !(patterns?.[input] && isInside(sourceSet.subproject.folder, input)))
    .some((input) => isInside(input, folder) || isInside(folder, input));

function whyDue(step: Step, preparation: Preparation): string | undefined {
  const { store } = preparation;
  const record = store.read().steps[step.id];
  const inputs = stampInputs(step, record?.inputs);
  noteStepInputs(step, inputs, preparation.footprint);
  if (!record) return hasNothingToRead(step, inputs) ? undefined : 'it has not run yet';
  if (record.unfinishedSince !== undefined) return 'its last run did not finish';
  if (record.settings !== settingsKey(step, preparation))
    return step.isScripted ? 'the build changed' : `${preparation.sourceSet.subproject.buildFile} changed`;
  const difference = firstDifference(record.inputs, inputs);
  if (difference !== undefined) return difference;
  const missing = record.outputs.find((file) => !exists(file));
  if (missing !== undefined) return `${missing} is missing`;
  // New stamps on the same contents are kept, so that the files are not read again.
  if (!isEqual(inputs, record.inputs))
    store.update(({ steps }) => ({ steps: { ...steps, [step.id]: { ...record, inputs } } }));
  return undefined;
}

/** A step whose inputs are unknown runs again after any edit of its build file, which is the user's way to ask for that. */
function settingsKey({ settings, inputs, isScripted }: Step, { project, sourceSet, tool }: Preparation): string {
  const { file, variable } = project.inputs;
  if (isScripted) return keyOf([settings, file, variable, tool.args]);
  return inputs.length > 0 ? settings : keyOf([settings, file?.[sourceSet.subproject.buildFile]]);
}

/** Notes that a step is about to run, with its inputs as they are now, and removes what it wrote before. */
function begin(step: Step, preparation: Preparation): void {
  const { store } = preparation;
  const previous = store.read().steps[step.id];
  const since = previous?.unfinishedSince;
  const record: StepRecord = {
    ...(previous ?? { settings: '', stepSettings: '', finishedAt: 0, outputs: [], roots: [], resources: [] }),
    inputs: stampInputs(step, previous?.inputs),
    unfinishedSince: since ?? Date.now() - CLOCK_SLACK_MS,
  };
  noteStepInputs(step, record.inputs, preparation.footprint);
  store.update(({ steps }) => ({ steps: { ...steps, [step.id]: record } }));
  const leftOver = since === undefined ? [] : filesIn(step.workFolders).filter((file) => isWrittenSince(file, since));
  removeOutputs([...record.outputs, ...leftOver], previous ?? record, preparation);
}

function recordOf(step: Step, run: StepRun, preparation: Preparation): StepRecord {
  const { store, sourceSet } = preparation;
  const { inputs = {}, unfinishedSince = 0 } = store.read().steps[step.id] ?? {};
  const { buildFolder } = sourceSet.subproject;
  const added = filesIn([...run.roots, ...run.resources.map(({ folder }) => folder)]);
  // A folder that a generator adds in the build folder is all its own, even if it found its files there up to date.
  const ownFiles = added.filter(
    (file) =>
      (isInside(file, buildFolder) && !run.roots.includes(buildFolder)) || isWrittenSince(file, unfinishedSince),
  );
  const isCompilers = (file: string): boolean => compilerFolders(preparation).some((folder) => isInside(file, folder));
  // The stamps from before the run stand, so that a save during it counts. Only another step's output is new since then.
  const now = stampInputs(step, inputs);
  const isGenerated = ([file]: [string, unknown]): boolean => isInside(file, buildFolder);
  return {
    settings: settingsKey(step, preparation),
    stepSettings: step.settings,
    finishedAt: Date.now(),
    inputs: Object.fromEntries([
      ...Object.entries(inputs).filter((entry) => !isGenerated(entry)),
      ...Object.entries(now).filter(isGenerated),
    ]),
    outputs: unique([...run.written, ...ownFiles]).filter(
      (file) => !isCompilers(file) && !(file in now) && exists(file),
    ),
    roots: run.roots,
    resources: run.resources,
  };
}

/** Removes the outputs and records of the generators that the build file no longer has. */
function dropFormerSteps(generators: readonly Step[], preparation: Preparation): void {
  const { store } = preparation;
  const entries = Object.entries(store.read().steps);
  const kept = entries.filter(([id]) => generators.some((step) => step.id === id));
  if (kept.length === entries.length) return;
  for (const entry of entries) if (!kept.includes(entry)) removeOutputs(entry[1].outputs, entry[1], preparation);
  store.update(() => ({ steps: Object.fromEntries(kept) }));
}

/**
 * Removes those of a generator's files that lie in the build folder. Elsewhere, a file must lie in a folder for generated
 * code, and must not have been edited since the generator wrote it. A script has no known inputs, and loses no file there:
 * it may merely have rewritten one of the user's.
 */
function removeOutputs(files: readonly string[], { finishedAt, inputs }: StepRecord, preparation: Preparation): void {
  const { folder, buildFolder } = preparation.sourceSet.subproject;
  const kept = compilerFolders(preparation);
  const isUneditedAndGenerated = (file: string): boolean =>
    Object.keys(inputs).length > 0 &&
    GENERATED_FOLDER.test(path.relative(folder, path.dirname(file))) &&
    (statOf(file)?.mtimeMs ?? 0) <= finishedAt;
  for (const file of files) {
    const isOurs = isInside(file, buildFolder) || isUneditedAndGenerated(file);
    if (isOurs && !kept.some((keptFolder) => isInside(file, keptFolder))) removeUnlessHeld(file);
  }
}

/** Returns the folders into which the subproject's classes and its processors' sources go. No generator owns those. */
const compilerFolders = ({ project, sourceSet }: Preparation): string[] =>
  project.units
    .filter((unit) => unit.sourceSet.subproject === sourceSet.subproject)
    .flatMap(({ options: { destdir, generatedsourcesdir = destdir } }) => [destdir, generatedsourcesdir]);

const filesIn = (folders: readonly string[]): string[] =>
  folders.flatMap((folder) =>
    filesAt(folder, { followLinks: false, enter: (_folder, name) => name !== 'node_modules' }),
  );

const isWrittenSince = (file: string, time: number): boolean => (statOf(file)?.ctimeMs ?? 0) >= time;
