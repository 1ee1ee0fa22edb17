import { isAscii } from 'node:buffer';
import path from 'node:path';
import { selectorOf } from '../formats/patterns.js';
import type { ResourceFolder, ResourceStep } from '../model/steps.js';
import { isInside, nameUnder } from '../system/paths.js';
import { mergePatterns } from './patterns.js';
import type { CopyAction, CopyReport, FileTree, SourceSetReport, TaskReport } from './report.js';

/** What a processResources task does, as it is stored. */
export interface ResourcePlan {
  readonly id: string;
  readonly output: string;
  readonly folders: readonly (ResourceFolder & { readonly filters: readonly CopyAction[] })[];
  readonly isUnpredictable: boolean;
}

/** Returns the plan for a source set's resources, or undefined if the build skips them. */
export function planResources(task: TaskReport | undefined, set: SourceSetReport): ResourcePlan | undefined {
  const output = task?.outputs[0];
  if (!task?.work?.isEnabled || output === undefined) return undefined;
  const copies = task.copies ?? [{ sources: task.work.inputs ?? [], into: '', actions: [] }];
  const folders = copies.flatMap((copy) => copy.sources.map((tree) => folderOf(tree, copy, set)));
  const isPlain = (tree: FileTree): boolean => tree.kind !== 'archive' && mergePatterns(tree.patterns).isExact;
  const isUnpredictable =
    task.copies === undefined ||
    task.work.hasAddedActions ||
    copies.some(({ sources, actions }) => !sources.every(isPlain) || actions.some(({ onlyFilters }) => !onlyFilters));
  return { id: task.id, output, folders, isUnpredictable };
}

function folderOf(
  tree: FileTree,
  { into, actions }: CopyReport,
  set: SourceSetReport,
): ResourcePlan['folders'][number] {
  const { includes, excludes } = mergePatterns(tree.patterns);
  const sourceRoots = tree.patterns.some(({ excludesSources }) => excludesSources) ? set.roots : [];
  const sources = sourceRoots.flatMap((root) => {
    if (isInside(tree.path, root)) return '**/*.java';
    return isInside(root, tree.path) ? `${nameUnder(root, tree.path)}/**/*.java` : [];
  });
  return {
    folder: tree.path,
    includes,
    excludes: [...excludes, ...sources],
    targetPath: into,
    isFiltered: actions.length > 0,
    filters: actions,
  };
}

/** Describes a plan in terms that name no tool. `position` is its place after the source set's other steps. */
export function describeResources(plan: ResourcePlan, position: number): ResourceStep {
  return {
    ...plan,
    name: plan.id,
    position,
    takesAddedFolders: false,
    hasDefaultExcludes: true,
    filterFiles: [],
    warnings: [],
    judgeFiltering(file, contents) {
      const marks = filtersOf(file, plan).flatMap((filter) => filter.marks);
      // A filter decodes the file and encodes it again, which only ASCII is sure to survive.
      const changesFile = marks.length > 0 && (!isAscii(contents) || marks.some((mark) => contents.includes(mark)));
      return { changesFile, variables: [] };
    },
  };
}

/** Returns the filters whose patterns match a resource's path in its own folder. Where it goes makes no difference. */
function filtersOf(file: string, { folders }: ResourcePlan): CopyAction[] {
  return folders
    .filter(({ folder }) => isInside(file, folder))
    .flatMap(({ folder, filters }) => {
      const name = file === folder ? path.basename(file) : nameUnder(file, folder);
      return filters.filter(({ patterns }) => selectorOf({ includes: patterns, excludes: [] })(name));
    });
}
