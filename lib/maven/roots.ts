import { readFileSync } from 'node:fs';
import path from 'node:path';
import { packageOf } from '../formats/outline.js';
import type { KnownRoots } from '../model/project.js';
import { byCodeUnit, isInside, unique } from '../system/paths.js';
import { isDirectory } from '../system/stat.js';
import { decode } from '../system/text.js';
import { listFolder } from '../system/walk.js';
import type { BuildPlan } from './reactor.js';
import type { MavenUnit } from './units.js';

/** The folders below generated-sources and generated-test-sources into which processors write by default. */
const PROCESSOR_FOLDERS = ['annotations', 'test-annotations'];

/** Returns the source roots that Maven's plugins add to a unit's: build-helper's, and those of generators. */
export function addedRootsOf({ project, scope, plan, execution }: MavenUnit, knownRoots: KnownRoots): string[] {
  const sourceSet = project.sets[scope];
  // An execution that names its own roots gets no others.
  if (!sourceSet.roots.every((root) => execution.roots.includes(root))) return [];
  // What processors generate is no source, unless an earlier execution has run them into a folder of its own.
  const index = plan.executions.findIndex(({ id }) => id === execution.id);
  const outputsOf = (executions: BuildPlan['executions']): string[] =>
    executions.flatMap(({ generatedsourcesdir }) => generatedsourcesdir ?? []);
  const processorOutputs = outputsOf(plan.executions.slice(index));
  const ofEarlierProcessors = outputsOf(plan.executions.slice(0, index));
  const guesses = plan.steps.filter((step) => step.mayAddRoots && step.kind !== 'compiler' && !knownRoots(step));
  const notGuessed = [
    ...PROCESSOR_FOLDERS.map((name) => path.join(sourceSet.generated, name)),
    ...plan.steps.flatMap((step) => (guesses.includes(step) ? [] : step.outputs)),
  ];
  const isSkipped = (folder: string): boolean =>
    processorOutputs.includes(folder) ||
    (notGuessed.includes(folder) && !guesses.some(({ outputs }) => outputs.includes(folder))) ||
    path.basename(folder) === 'groovy-stubs' ||
    // Some generators write a whole project, with tests.
    (scope === 'compile' && folder.endsWith(path.join(path.sep, 'src', 'test')));
  // Until we have run a step ourselves, its roots are looked for where it says that it writes, or else by convention.
  const starts = unique(guesses.flatMap(({ outputs }) => (outputs.length > 0 ? outputs : [sourceSet.generated])));
  const declared = [...execution.roots, ...plan.addedRoots];
  const guessed = starts
    .flatMap((start) => rootsBelow(start, start, isSkipped))
    .filter((root) => !declared.some((declaredRoot) => isInside(root, declaredRoot)));
  const known = [...plan.addedRoots, ...plan.steps.flatMap((step) => knownRoots(step) ?? []), ...ofEarlierProcessors];
  const added = known.filter((root) => !processorOutputs.includes(root) && isDirectory(root));
  return unique([...added, ...guessed]).filter((root) => !execution.roots.includes(root));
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
