import path from 'node:path';
import { isModular, type Source } from '../../model/source.js';
import type { Task } from '../../model/task.js';
import { isInside, unique } from '../../system/paths.js';

/** Returns the source path that the options specify, or else the sources' roots. */
export function sourcepathOf({ config, paths, roots: declared }: Task, sources: readonly Source[]): readonly string[] {
  if (config.sourcepath !== undefined || config.modulesourcepath.length > 0) return paths.sourcepath;
  const roots = unique([
    ...declared.map(({ folder }) => folder),
    ...unique(sources.map(({ root }) => root)).flatMap((root) => root ?? []),
  ]);
  // In a module, javac refuses a source that is on none of its source paths.
  const outsideRoots = isModular(sources)
    ? sources.filter((source) => !roots.some((root) => isInside(source.path, root)))
    : [];
  return unique([...roots, ...outsideRoots.map((source) => path.dirname(source.path))]);
}
