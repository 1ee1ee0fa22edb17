import { readFileSync } from 'node:fs';
import path from 'node:path';
import { packageOf } from '../formats/outline.js';
import { byCodeUnit, isInside, unique } from '../system/paths.js';
import { isDirectory } from '../system/stat.js';
import { decode } from '../system/text.js';
import { listFolder } from '../system/walk.js';
import type { MavenUnit } from './units.js';

/** The source roots that Maven's plugins would add to a unit's own: build-helper's, and those that generators filled. */
export function addedRootsOf({ project, scope, plan, execution }: MavenUnit): string[] {
  const set = project.sets[scope];
  // An execution that names its own roots gets no others.
  if (!set.roots.every((root) => execution.roots.includes(root))) return [];
  // What processors generate is no source, unless an earlier execution has run them into a folder of its own.
  const later = plan.executions.slice(plan.executions.findIndex(({ id }) => id === execution.id));
  const forProcessors = [
    ...later.flatMap(({ generatedsourcesdir }) => generatedsourcesdir ?? []),
    ...(later.length === plan.executions.length ? ['annotations', 'test-annotations'] : []).map((name) =>
      path.join(set.generated, name),
    ),
  ];
  const isPassedOver = (folder: string): boolean =>
    forProcessors.includes(folder) ||
    path.basename(folder) === 'groovy-stubs' ||
    // Some generators write a whole project, with tests.
    (scope === 'compile' && folder.endsWith(path.join(path.sep, 'src', 'test')));
  const starts = unique([set.generated, ...plan.otherSteps.flatMap(({ outputs }) => outputs)]);
  const declared = [...execution.roots, ...plan.addedRoots];
  const generated = starts
    .flatMap((start) => rootsBelow(start, start, isPassedOver))
    .filter((root) => !declared.some((each) => isInside(root, each)));
  return unique([...plan.addedRoots.filter((root) => !isPassedOver(root) && isDirectory(root)), ...generated]).filter(
    (root) => !execution.roots.includes(root),
  );
}

/** Generators put their roots at any depth, so the first source in a folder shows by its package where its root is. */
function rootsBelow(folder: string, start: string, isPassedOver: (folder: string) => boolean): string[] {
  if (isPassedOver(folder)) return [];
  const entries = listFolder(folder).sort((a, b) => byCodeUnit(a.name, b.name));
  const source = entries.find((entry) => entry.name.endsWith('.java') && entry.isFile());
  if (source) return [rootOf(path.join(folder, source.name), start)];
  const roots: string[] = [];
  for (const entry of entries.filter((each) => each.isDirectory())) {
    roots.push(...rootsBelow(path.join(folder, entry.name), start, isPassedOver));
    if (roots.some((root) => root !== start && isInside(folder, root))) break;
  }
  return roots;
}

function rootOf(source: string, start: string): string {
  const folder = path.dirname(source);
  const below = path.join(path.sep, ...(packageOf(decode(readFileSync(source))) ?? '').split('.'));
  const root = folder.slice(0, -below.length);
  return folder.endsWith(below) && isInside(root, start) ? root : folder;
}
