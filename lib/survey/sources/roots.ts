import path from 'node:path';
import type { SourceRoot } from '../../model/source.js';
import type { Config } from '../../options/config.js';
import { BuildError } from '../../system/errors.js';
import { expandGlobs } from '../../system/globs.js';
import { byCodeUnit } from '../../system/paths.js';
import { isDirectory } from '../../system/stat.js';
import { listFolder } from '../../system/walk.js';
import { expandBraces } from './braces.js';

/** Returns the source roots that the options name, in order. Throws if one of them is not a folder. */
export async function declaredRoots({ srcdir, modulesourcepath, addedRoots }: Config): Promise<SourceRoot[]> {
  if (modulesourcepath.length > 0) return modulesourcepath.flatMap(moduleRoots);
  const roots: SourceRoot[] = [];
  for (const entry of srcdir) {
    const folders = await expandGlobs([entry], 'folders');
    if (folders.length === 0 || !folders.every(isDirectory)) {
      throw new BuildError(`The option "srcdir" names ${entry}, which is not a folder.`);
    }
    roots.push(...folders.map((folder) => ({ folder })));
  }
  return [...roots, ...addedRoots.map((folder) => ({ folder, isAlwaysScanned: true as const }))];
}

/** Returns a root for each module that an entry of `modulesourcepath` matches, sorted by module name. */
function moduleRoots(entry: string): SourceRoot[] {
  const roots = expandBraces(entry).flatMap((pattern) => {
    const [parent, below] = splitAtModule(pattern);
    return listFolder(parent)
      .map(({ name }) => ({ module: name, folder: path.resolve(parent, name, ...below) }))
      .filter(({ folder }) => isDirectory(folder));
  });
  if (roots.length === 0) throw new BuildError(`The option "modulesourcepath" names ${entry}, which holds no module.`);
  return roots.sort((a, b) => byCodeUnit(a.module, b.module));
}

/** Splits a pattern at the "*" that stands for a module's name. Without one, the modules lie directly in the folder. */
function splitAtModule(pattern: string): [parent: string, below: string[]] {
  const segments = pattern.split(path.sep);
  const star = segments.indexOf('*');
  if (segments.some((segment, index) => index !== star && segment.includes('*'))) {
    throw new BuildError(`The option "modulesourcepath" may hold one "*", as a whole folder name: ${pattern}`);
  }
  return star < 0 ? [pattern, []] : [segments.slice(0, star).join(path.sep) + path.sep, segments.slice(star + 1)];
}
