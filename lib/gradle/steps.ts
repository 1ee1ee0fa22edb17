import path from 'node:path';
import { GENERATED_FOLDER, type FilePatterns, type Step } from '../model/steps.js';
import { keyOf } from '../system/hash.js';
import { isInside, unique } from '../system/paths.js';
import { findBelow } from '../system/walk.js';
import { mergePatterns } from './patterns.js';
import type { FileTree, GradleProjectReport, GradleReport, SourceSetReport, TaskReport } from './report.js';
import type { Siblings } from './siblings.js';
import { isFrontEnd, isOfType, languageOf, type TaskGraph } from './task-graph.js';

// Gradle has no phases. A task is a generator of a source set if the set depends on it, and reads what it writes.

/** A task that declares all of .git as its input wants the commit. The rest is large, and changes with every git command. */
const CURRENT_COMMIT: FilePatterns = { includes: ['HEAD', 'packed-refs', 'refs/heads/', 'refs/tags/'], excludes: [] };
/** Matches the classes of plugins' tasks that serve only Gradle's own checks, and so are not worth a word. */
const BOOKKEEPING = /\.(LombokConfig|CheckKotlinGradlePluginConfigurationErrors)$/;

/** A source set, with all that its steps are worked out from. */
export interface SourceSetContext {
  readonly report: GradleReport;
  readonly graph: TaskGraph;
  readonly siblings: Siblings;
  readonly project: GradleProjectReport;
  readonly set: SourceSetReport;
  /** The roots of its Java sources. */
  readonly roots: readonly string[];
  /** All else that it takes files from: its folders of resources, its paths, and its own output folders. */
  readonly otherInputs: readonly string[];
}

/** Returns the steps of a source set, in the order in which Gradle would run them. */
export function stepsOf(context: SourceSetContext): Step[] {
  const { graph, set } = context;
  const starts = [set.tasks.compile, set.tasks.resources, set.tasks.classes];
  const isOthers = (task: TaskReport): boolean => !graph.isOurs(task);
  const doesWork = (task: TaskReport): boolean =>
    isOthers(task) && task.work?.isEnabled === true && task.work.hasActions;
  const tasks = graph.before(starts, isOthers).filter(doesWork);
  const direct = graph.before(starts, (task) => isOthers(task) && !doesWork(task));
  const beforeJava = graph.before([set.tasks.compile], isOthers);
  const generators = findGenerators(tasks, direct, context);
  const helpers = new Map([...generators.keys()].map((task) => [task, helpersOf(task, generators, context)]));
  const isExplained = (task: TaskReport): boolean =>
    BOOKKEEPING.test(task.types[0] ?? '') ||
    isSiblingJar(task, context) ||
    [...helpers.values()].some((ids) => ids.includes(task.id));

  return tasks.flatMap((task, position): Step | [] => {
    const step = {
      ...inputsOf(task, context),
      ...identityOf(task, position),
      outputs: [],
      workFolders: [],
    };
    const outputs = generators.get(task);
    if (outputs) return { ...step, kind: 'generator', outputs, workFolders: outputs, helpers: helpers.get(task) };
    const language = languageOf(task);
    const sources = (task.work?.inputs ?? []).filter(({ kind }) => kind === 'folder').map((tree) => tree.path);
    if (language !== undefined && beforeJava.includes(task)) {
      const patterns = Object.fromEntries(
        sources.map((folder) => [folder, { includes: [`**/*${language}`], excludes: [] }]),
      );
      return { ...step, kind: 'compiler', language, inputs: sources, patterns, settings: '', outputs: task.outputs };
    }
    const isIdle = language !== undefined && !sources.some((folder) => findBelow(folder, () => true));
    return direct.includes(task) && !isExplained(task) && !isIdle ? { ...step, inputs: [], kind: 'unknown' } : [];
  });
}

/** Returns the generators among a source set's tasks, each with its outputs. `direct` are those that it depends on itself. */
function findGenerators(
  tasks: readonly TaskReport[],
  direct: readonly TaskReport[],
  context: SourceSetContext,
): Map<TaskReport, string[]> {
  const { graph, set, roots, otherInputs } = context;
  // A task that needs the source set's own classes comes after compiling, and so is not run.
  const needsOwnClasses = ({ id }: TaskReport): boolean =>
    graph.before([id], () => true).some((other) => other.id === set.tasks.compile);
  const candidates = tasks.filter((task) => languageOf(task) === undefined && !needsOwnClasses(task));
  const generators = new Map<TaskReport, string[]>();
  const consumed = [...otherInputs];
  const add = (task: TaskReport, outputs: string[]): void => {
    generators.set(task, outputs);
    consumed.push(...inputsOf(task, context).inputs);
  };
  // Going backwards finds a generator before the tasks that write what it reads.
  for (const task of candidates.toReversed()) {
    const outputs = outputsOf(task, context);
    const isRead = isSiblingJar(task, context)
      ? outputs.some((jar) => consumed.includes(jar))
      : overlap(outputs, consumed);
    if (overlap(outputs, roots) || (isRead && !isFrontEnd(task))) add(task, outputs);
  }
  // A script's task often declares no outputs. It is taken to fill the folders for generated files that no other task does.
  const declared = tasks.flatMap((task) => outputsOf(task, context));
  const unfilled = generatedFoldersOf(context).filter((folder) => !overlap([folder], declared));
  const beforeJava = graph.before([set.tasks.compile], (task) => !graph.isOurs(task));
  for (const task of candidates.filter((candidate) => candidate.outputs.length === 0 && direct.includes(candidate))) {
    const outputs = unfilled.filter((folder) => roots.includes(folder) === beforeJava.includes(task));
    if (outputs.length > 0 && !isFrontEnd(task) && !isOfType(task, 'Delete')) add(task, outputs);
  }
  return generators;
}

/** Returns the source set's folders of sources and resources that lie in the build folder, or are named for generated files. */
function generatedFoldersOf({ project, report, set, roots }: SourceSetContext): string[] {
  const resources = (report.tasks[set.tasks.resources]?.copies ?? []).flatMap(({ sources }) => sources);
  return [...roots, ...resources.map((tree) => tree.path)].filter(
    (folder) => isInside(folder, project.buildFolder) || GENERATED_FOLDER.test(path.relative(project.folder, folder)),
  );
}

/** Some generators declare the whole project, or its whole build folder, as their output. The generated folders are meant. */
function outputsOf({ outputs }: TaskReport, context: SourceSetContext): string[] {
  const { folder, buildFolder } = context.project;
  const isTooWide = (output: string): boolean => isInside(folder, output) || isInside(buildFolder, output);
  return outputs.flatMap((output) =>
    isTooWide(output) ? generatedFoldersOf(context).filter((inner) => isInside(inner, output)) : output,
  );
}

/**
 * Returns the tasks that are run along with a generator. Deleting is left out, as `clean` would remove the classes, and so is
 * another project's whole build, with its tests.
 */
function helpersOf(
  generator: TaskReport,
  generators: ReadonlyMap<TaskReport, unknown>,
  { graph }: SourceSetContext,
): string[] {
  const isLeftOut = (task: TaskReport): boolean =>
    isFrontEnd(task) || isOfType(task, 'Delete') || isOfType(task, 'Test') || /:(build|check)$/.test(task.id);
  const helps = (task: TaskReport): boolean =>
    !graph.isOurs(task) && !generators.has(task) && languageOf(task) === undefined && !isLeftOut(task);
  return graph
    .before([generator.id], helps)
    .filter(helps)
    .map(({ id }) => id);
}

function identityOf(
  task: TaskReport,
  position: number,
): Pick<Step, 'id' | 'name' | 'target' | 'position' | 'isScripted'> {
  const { id, types, work } = task;
  // A filter, or the source of a custom class, may hold any value of the build, and Gradle does not see that either.
  const isScripted = types.length === 0 || work?.hasAddedActions === true || task.copies !== undefined || !work?.inputs;
  return { id, name: id, target: id, position, isScripted };
}

/** Returns what a task reads. A downloaded file never changes, so its path counts among the settings. */
function inputsOf(
  { work }: TaskReport,
  { report, siblings }: SourceSetContext,
): Pick<Step, 'inputs' | 'patterns' | 'settings'> {
  const caches = path.join(report.userHome, 'caches');
  const trees = work?.inputs ?? [];
  const local = trees.filter((tree) => !isInside(tree.path, caches));
  const isAlone = (tree: FileTree): boolean => local.every((other) => other === tree || other.path !== tree.path);
  const patternsOf = (tree: FileTree): [string, FilePatterns][] => {
    if (path.basename(tree.path) === '.git') return [[tree.path, CURRENT_COMMIT]];
    const { includes, excludes } = mergePatterns(tree.patterns);
    return includes.length + excludes.length > 0 && isAlone(tree) ? [[tree.path, { includes, excludes }]] : [];
  };
  return {
    inputs: unique(siblings.resolve(local.map((tree) => tree.path))),
    patterns: Object.fromEntries(local.flatMap(patternsOf)),
    settings: keyOf([work?.settings, trees]),
  };
}

const isSiblingJar = ({ outputs }: TaskReport, { siblings }: SourceSetContext): boolean =>
  outputs.some((output) => !siblings.resolve([output]).includes(output));

const overlap = (some: readonly string[], others: readonly string[]): boolean =>
  some.some((one) => others.some((other) => isInside(one, other) || isInside(other, one)));
