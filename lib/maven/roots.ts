import { readFileSync } from 'node:fs';
import path from 'node:path';
import { packageOf } from '../formats/outline.js';
import { byCodeUnit, isInside, unique } from '../system/paths.js';
import { isDirectory } from '../system/stat.js';
import { decode } from '../system/text.js';
import { listFolder } from '../system/walk.js';
import type { MavenUnit } from './units.js';

/** The folders below generated-sources and generated-test-sources into which processors write by default. */
const PROCESSOR_FOLDERS = ['annotations', 'test-annotations'];

/** Returns the source roots that Maven's plugins would add to a unit's: build-helper's, and those of generators. */
export function addedRootsOf({ project, scope, plan, execution }: MavenUnit): string[] {
  const sourceSet = project.sets[scope];
  // An execution that names its own roots gets no others.
  if (!sourceSet.roots.every((root) => execution.roots.includes(root))) return [];
  // What processors generate is no source, unless an earlier execution has run them into a folder of its own.
  const later = plan.executions.slice(plan.executions.findIndex(({ id }) => id === execution.id));
  const processorOutputs = later.flatMap(({ generatedsourcesdir }) => generatedsourcesdir ?? []);
  const isFirst = later.length === plan.executions.length;
  if (isFirst) processorOutputs.push(...PROCESSOR_FOLDERS.map((name) => path.join(sourceSet.generated, name)));
  const isSkipped = (folder: string): boolean =>
    processorOutputs.includes(folder) ||
    path.basename(folder) === 'groovy-stubs' ||
    // Some generators write a whole project, with tests.
    (scope === 'compile' && folder.endsWith(path.join(path.sep, 'src', 'test')));
  const starts = unique([sourceSet.generated, ...plan.otherSteps.flatMap(({ outputs }) => outputs)]);
  const declared = [...execution.roots, ...plan.addedRoots];
  const generated = starts
    .flatMap((start) => rootsBelow(start, start, isSkipped))
    .filter((root) => !declared.some((declaredRoot) => isInside(root, declaredRoot)));
  const added = plan.addedRoots.filter((root) => !isSkipped(root) && isDirectory(root));
  return unique([...added, ...generated]).filter((root) => !execution.roots.includes(root));
}

/**
 * Finds the source roots in a folder at or below `start`. Generators put their roots at any depth, so the package of
 * the first source in a folder is used to locate its root.
 */
function rootsBelow(folder: string, start: string, isSkipped: (folder: string) => boolean): string[] {
  if (isSkipped(folder)) return [];
  const entries = listFolder(folder).sort((a, b) => byCodeUnit(a.name, b.name));
  const source = entries.find((entry) => entry.name.endsWith('.java') && entry.isFile());
  if (source) return [rootOf(path.join(folder, source.name), start)];
  const roots: string[] = [];
  for (const entry of entries.filter((child) => child.isDirectory())) {
    roots.push(...rootsBelow(path.join(folder, entry.name), start, isSkipped));
    // Once this folder is known to lie inside a root, its other subfolders belong to that root too.
    if (roots.some((root) => root !== start && isInside(folder, root))) break;
  }
  return roots;
}

/** Returns the root that a source's package implies, or the source's folder if there is no such root within `start`. */
function rootOf(source: string, start: string): string {
  const folder = path.dirname(source);
  const below = path.join(path.sep, ...(packageOf(decode(readFileSync(source))) ?? '').split('.'));
  const root = folder.slice(0, -below.length);
  return folder.endsWith(below) && isInside(root, start) ? root : folder;
}
