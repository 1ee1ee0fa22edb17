import path from 'node:path';
import type { BuildTool } from '../model/build-tool.js';
import type { Project, SourceSet } from '../model/project.js';
import type { StepIdentity, StepRun } from '../model/steps.js';
import type { Setup } from '../model/task.js';
import { unique } from '../system/paths.js';
import { Queues } from '../system/queues.js';
import { noteStepWrites } from './footprint.js';
import type { PreparedStore } from './prepared.js';

/** The variable that lists the root build files whose steps are being run by this process's ancestors. */
const RUNNING_STEPS = 'GULP_ANT_JAVAC_RUNNING_STEPS';

/** A source set, and all that is needed to prepare it. */
export interface Preparation extends Setup {
  readonly sourceSet: SourceSet;
  readonly project: Project;
  readonly tool: BuildTool;
  readonly store: PreparedStore;
}

const runningSteps = (): string[] => process.env[RUNNING_STEPS]?.split('\n') ?? [];

/** Whether this process was started by one of the project's own steps, which a build further out is waiting for. */
export const isStartedByStep = ({ rootBuildFile }: BuildTool): boolean => runningSteps().includes(rootBuildFile);

/** Returns a text with the paths in it shortened to those from `basedir`. */
export const shorten = (text: string, { config }: Setup): string => text.replaceAll(config.basedir + path.sep, '');

/** Has the tool run some steps, and logs why. `folders` are watched for what the steps write. */
export function runWithTool(
  preparation: Preparation,
  steps: readonly StepIdentity[],
  reason: string,
  folders: readonly string[] = [],
): Promise<StepRun[]> {
  const { tool, sourceSet, log, warm, footprint } = preparation;
  const names = unique(steps.map(({ name }) => name)).join(' and ');
  const env = { [RUNNING_STEPS]: [...runningSteps(), tool.rootBuildFile].join('\n') };
  // One run at a time, because two may download the same file, and each needs much memory.
  return warm.get(Queues).run(tool.rootBuildFile, () => {
    log.list(`Running ${names} in ${tool.name}, as ${shorten(reason, preparation)}`);
    return tool
      .run({ sourceSet, steps, folders, env })
      .finally(log.progress(`Waiting for ${tool.name}`))
      .finally(() => noteStepWrites(folders, sourceSet, footprint));
  });
}
