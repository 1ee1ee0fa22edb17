import path from 'node:path';
import { outputFolders } from '../../compilers/output-folders.js';
import { asGiven } from '../../compilers/surroundings.js';
import { configsAbove, importVariables, LOMBOK_CONFIG, withImports } from '../../formats/lombok-config.js';
import type { InputExtent } from '../../model/cached-build.js';
import type { TaskSources } from '../../model/survey.js';
import type { Task } from '../../model/task.js';
import { unique } from '../../system/paths.js';
import { realPathOf } from '../../system/real-path.js';

/**
 * Finds the lombok.config files that Lombok may read, for the task's sources and for generated ones. Maps each to the
 * files that it consists of. `filesIn` returns the files that others wrote into an output folder.
 */
export function lombokConfigs(
  task: Task,
  { sources, processing, isUntracked }: InputExtent & TaskSources,
  args: readonly string[],
  filesIn: (folder: string) => string[],
): Map<string, string[]> {
  if (!isUntracked && !processing?.lombok) return new Map();
  const variables = importVariables(args);
  const sourceFolders = sources.map((source) => path.dirname(source.path));
  const configs = new Map(configsAbove(sourceFolders).map((config) => [config, withImports(config, variables)]));
  if (!isUntracked && !processing?.processors.length) return configs;

  const { classes, generated } = outputFolders(task);
  const root = generated.at(-1) ?? classes[0];
  const inside = filesIn(root).filter((file) => path.basename(file) === LOMBOK_CONFIG);
  // javac resolves the links in the path of an output folder, though not in that of a source.
  const realRoot = realPathOf(root);
  const folders = [realRoot, ...inside.map((file) => path.dirname(realRoot + file.slice(root.length)))];
  for (const real of configsAbove(folders)) {
    const config = asGiven(real, task);
    const parts = withImports(real, variables).map((part) => asGiven(part, task));
    configs.set(config, unique([...(configs.get(config) ?? []), ...parts]));
  }
  return configs;
}
