import { copyFileSync, linkSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import type { StepRequest } from '../model/build-tool.js';
import type { StepIdentity, StepRun } from '../model/steps.js';
import type { Setup } from '../model/task.js';
import { BuildError } from '../system/errors.js';
import { isInside, unique } from '../system/paths.js';
import { withProcessScratch } from '../system/scratch.js';
import { exists, statOf } from '../system/stat.js';
import { filesAt } from '../system/walk.js';
import { wordsOf } from './failure.js';
import { runGradle } from './launch.js';

/** Has Gradle run some tasks, and none that they depend on but their helpers. groovy/StepRunner.groovy is the other end. */
export async function runTasks(setup: Setup, root: string, request: StepRequest): Promise<StepRun[]> {
  const { sourceSet, steps, folders, env } = request;
  const ids = steps.map(({ id }) => id);
  const helpers = unique(steps.flatMap((step) => step.helpers ?? []));
  const foldersOf = ({ id }: StepIdentity): readonly string[] =>
    sourceSet.steps.find((step) => step.id === id)?.workFolders ?? sourceSet.resourceSteps.map(({ output }) => output);
  const shared = steps
    .flatMap(foldersOf)
    .filter((folder) =>
      [sourceSet.classes, ...sourceSet.resourceSteps.map(({ output }) => output)].some((output) =>
        isInside(folder, output),
      ),
    );

  const before = stampsIn(folders);
  let written: string[] = [];
  await keepingFiles(shared, path.join(setup.config.cachedir, 'gradle'), async () => {
    const result = await runGradle(setup, root, ids, { steps: ids, helpers }, env);
    setup.log.debug(result.output);
    if (result.status !== 0)
      throw new BuildError(
        `Gradle could not run ${ids.join(' and ')} for ${sourceSet.subproject.buildFile}:\n${wordsOf(result)}`,
      );
    written = [...stampsIn(folders)].flatMap(([file, stamp]) => (before.get(file) === stamp ? [] : file));
  });
  return steps.map((step) => ({
    id: step.id,
    roots: [],
    resources: [],
    written: written.filter((file) => foldersOf(step).some((folder) => isInside(file, folder))),
  }));
}

function stampsIn(folders: readonly string[]): Map<string, string> {
  const files = folders.flatMap((folder) => filesAt(folder, { followLinks: false }));
  return new Map(files.map((file) => [file, `${statOf(file)?.mtimeMs} ${statOf(file)?.size}`]));
}

/**
 * Runs `work`, and then puts back the files that it removed from some folders. The first time that Gradle runs a task, it
 * empties the task's output folder, where the user's front end may have put its bundle. Links to the files are kept below `parent`.
 */
async function keepingFiles(folders: readonly string[], parent: string, work: () => Promise<void>): Promise<void> {
  const files = unique(folders.flatMap((folder) => filesAt(folder, { followLinks: false })));
  await withProcessScratch(parent, async (scratch) => {
    const keptAs = (index: number): string => path.join(scratch, String(index));
    files.forEach((file, index) => linkOrCopy(file, keptAs(index)));
    try {
      await work();
    } finally {
      for (const [index, file] of files.entries()) if (!exists(file)) linkOrCopy(keptAs(index), file);
    }
  });
}

function linkOrCopy(source: string, target: string): void {
  mkdirSync(path.dirname(target), { recursive: true });
  try {
    linkSync(source, target);
  } catch {
    copyFileSync(source, target);
  }
}
