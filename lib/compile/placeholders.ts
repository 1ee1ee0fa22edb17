import path from 'node:path';
import { targetVersion } from '../compilers/toolchain.js';
import { packageInfoClass } from '../formats/package-info.js';
import type { Source } from '../model/source.js';
import type { Task } from '../model/task.js';

/** Returns a placeholder class for each compiled package-info.java, to be used where the compiler wrote none. */
export async function placeholdersFor(task: Task, compiled: readonly Source[]): Promise<Map<Source, Buffer>> {
  const { config, log } = task;
  const placeholders = new Map<Source, Buffer>();
  if (!config.createMissingPackageInfoClass) return placeholders;
  const sources = compiled.filter((source) => path.basename(source.path) === 'package-info.java');
  const version = sources.length > 0 ? await targetVersion(task, task.paths.compilerargs) : undefined;
  for (const source of sources) {
    if (source.info.package) placeholders.set(source, packageInfoClass(source.info.package, version));
    else log.warn(`${source.path} declares no package, so it gets no package-info.class.`);
  }
  return placeholders;
}
