import { mkdirSync, type Stats } from 'node:fs';
import { sourceExtensions } from '../compilers/load-adapter.js';
import { resolvePaths } from '../compilers/paths.js';
import { valueOf, withFilesRead } from '../compilers/raw-arguments.js';
import type { StreamedFile } from '../model/source.js';
import type { Setup, Store, Task } from '../model/task.js';
import { declaredRoots } from '../survey/sources/roots.js';
import { BuildError } from '../system/errors.js';
import { statOf } from '../system/stat.js';

/** Resolves the options against the disk, and creates the output folders. */
export async function createTask(setup: Setup, store: Store, streamed?: readonly StreamedFile[]): Promise<Task> {
  const { config } = setup;
  const pathStats = new Map<string, Stats | undefined>();
  const paths = await resolvePaths(setup, store.destdir, (entry) => {
    pathStats.set(entry, statOf(entry));
    return pathStats.get(entry);
  });
  const roots = await declaredRoots(config);
  const extensions = await sourceExtensions(config.compiler);
  const encoding = valueOf(withFilesRead(paths.compilerargs, config), '-encoding') ?? config.encoding;
  for (const option of ['destdir', 'generatedsourcesdir'] as const) {
    const folder = config[option];
    if (folder === undefined) continue;
    if (statOf(folder)?.isFile()) throw new BuildError(`The option "${option}" names ${folder}, which is a file.`);
    mkdirSync(folder, { recursive: true });
    pathStats.delete(folder);
  }
  return { ...setup, streamed, roots, extensions, encoding, paths, pathStats, store };
}
