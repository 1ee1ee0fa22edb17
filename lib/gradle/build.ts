import path from 'node:path';
import type { Resolved } from '../model/project.js';
import type { Step } from '../model/steps.js';
import { isInside, unique } from '../system/paths.js';
import { realPathOf } from '../system/real-path.js';
import { exists } from '../system/stat.js';
import { argumentsOf, declaresModule, optionsOf, type CompilerPlan } from './compilation.js';
import { buildFileIn } from './locate.js';
import type { CompilationReport, GradleProjectReport, GradleReport, SourceSetReport, TaskReport } from './report.js';
import { planResources, type ResourcePlan } from './resources.js';
import { Siblings } from './siblings.js';
import { selectSources } from './sources.js';
import { stepsOf, type SourceSetContext } from './steps.js';
import { isOfType, TaskGraph } from './task-graph.js';

// This file turns Gradle's report into the answer that is stored. Raise `answerVersion` in gradle.ts when its types change.

/** A project of the root build, or of an included one. */
export interface GradleProject extends Pick<
  GradleProjectReport,
  'id' | 'parent' | 'name' | 'folder' | 'buildFolder' | 'isIncluded' | 'isAndroid' | 'mainClass'
> {
  /** The file that stands for it, as `buildFileIn` finds it. */
  readonly buildFile: string;
  readonly sets: readonly GradleSourceSet[];
}

export interface GradleSourceSet {
  /** The task that compiles it. */
  readonly id: string;
  readonly name: string;
  readonly roots: readonly string[];
  readonly classes: string;
  readonly otherOutputs: readonly string[];
  /** What it needs to run, without its own folders. */
  readonly runtimeClasspath: Resolved<readonly string[]>;
  /** The source sets whose folders are among those. */
  readonly runsWith: readonly string[];
  readonly plan: Resolved<SourceSetPlan>;
}

/** How Gradle would build a source set. */
export interface SourceSetPlan {
  readonly compiler: CompilerPlan;
  /** False if the build skips the compiler. */
  readonly isCompiled: boolean;
  /** Set if its toolchain is not installed: Gradle's reason. */
  readonly toolchainFailure: string | undefined;
  /** The source roots that generators fill. */
  readonly generatedRoots: readonly string[];
  /** The source sets that must be built before it. */
  readonly prerequisites: readonly string[];
  readonly steps: readonly Step[];
  readonly resources: ResourcePlan | undefined;
  readonly warnings: readonly string[];
  /** Where Gradle notes what it has compiled, unless another task writes into the class folder too. */
  readonly receipt: string | undefined;
}

type BuildContext = Pick<SourceSetContext, 'report' | 'graph' | 'siblings'>;

/** Returns the projects in a report, with all that is worth keeping. */
export function projectsOf(report: GradleReport): GradleProject[] {
  const context = { report, graph: new TaskGraph(report), siblings: new Siblings(report) };
  return report.projects.map((project) => {
    const { id, parent, name, folder, buildFolder, isIncluded, isAndroid, mainClass } = project;
    const sets = project.sourceSets.map((set) => sourceSetOf(set, project, context));
    return {
      id,
      parent,
      name,
      folder,
      buildFolder,
      isIncluded,
      isAndroid,
      mainClass,
      buildFile: buildFileIn(realPathOf(folder)),
      sets,
    };
  });
}

function sourceSetOf(set: SourceSetReport, project: GradleProjectReport, context: BuildContext): GradleSourceSet {
  const { name, roots, classes, outputs, compilation, runtimeClasspath } = set;
  const runtime = pathOf(runtimeClasspath.value ?? [], context).filter((entry) => !outputs.includes(entry));
  return {
    id: set.tasks.compile,
    name,
    roots,
    classes,
    otherOutputs: unique(outputs).filter((folder) => folder !== classes),
    runtimeClasspath: runtimeClasspath.value ? { value: runtime } : runtimeClasspath,
    runsWith: unique(context.siblings.setsOn(runtime)),
    plan: compilation.value ? planOf(compilation.value, set, project, context) : compilation,
  };
}

function planOf(
  task: CompilationReport,
  set: SourceSetReport,
  project: GradleProjectReport,
  context: BuildContext,
): Resolved<SourceSetPlan> {
  const { report, graph, siblings } = context;
  const sources = selectSources(task);
  // Builds often add the processors' folder to the roots, for an IDE's sake. What is in it is no source.
  const roots = sources.roots.filter(
    (root) => task.generatedSources === undefined || !isInside(root, task.generatedSources),
  );
  const classpath = pathOf(task.classpath, context, task.infersModulePath && declaresModule(roots));
  const processorpath = pathOf(task.processorpath, context);
  const resources = planResources(report.tasks[set.tasks.resources], set);
  const otherInputs = [
    ...classpath,
    ...processorpath,
    ...set.outputs,
    ...(resources?.folders ?? []).map(({ folder }) => folder),
  ];
  const steps = stepsOf({ ...context, project, set, roots, otherInputs });
  const generators = steps.filter(({ kind }) => kind === 'generator');
  const failure = generators.map(({ id }) => report.tasks[id]?.work?.failure).find(Boolean);
  if (failure !== undefined) return { failure };

  const isGenerated = (root: string): boolean =>
    generators.some(({ outputs }) => outputs.some((output) => isInside(root, output) || isInside(output, root)));
  const compilations = new Set(
    report.projects.flatMap(({ sourceSets }) => sourceSets.map(({ tasks }) => tasks.compile)),
  );
  const earlier = graph.before(
    [set.tasks.compile, ...generators.map(({ id }) => id)],
    (other) => !compilations.has(other.id),
  );
  const prerequisites = [...siblings.setsOn([...classpath, ...processorpath]), ...earlier.map(({ id }) => id)];
  const modules = [...task.modules, ...classpath.filter((entry) => siblings.isAutomaticModule(entry))];
  const value: SourceSetPlan = {
    compiler: {
      options: { ...optionsOf(task, sources, report), srcdir: roots, destdir: set.classes, processorpath },
      args: argumentsOf(task, project.folder, report),
      classpath,
      modules: task.infersModulePath ? modules : undefined,
      moduleVersion: task.moduleVersion,
    },
    isCompiled: report.tasks[set.tasks.compile]?.work?.isEnabled ?? true,
    toolchainFailure: task.compiler.failure,
    generatedRoots: roots.filter(isGenerated),
    prerequisites: unique(prerequisites).filter((id) => compilations.has(id) && id !== set.tasks.compile),
    steps,
    resources,
    receipt: receiptOf(set, report),
    warnings: [...sources.doubts, ...doubtsOf(task, steps, resources, report)].map(
      (doubt) => `The task ${set.tasks.compile} of ${buildFileIn(project.folder)} ${doubt}.`,
    ),
  };
  return { value };
}

function receiptOf({ tasks: { compile }, classes }: SourceSetReport, { tasks }: GradleReport): string | undefined {
  const writesThere = ({ id, outputs }: TaskReport): boolean =>
    id !== compile && outputs.some((output) => isInside(output, classes));
  if (Object.values(tasks).some(writesThere)) return undefined;
  return tasks[compile]?.outputs.find((output) => path.basename(output) === 'previous-compilation-data.bin');
}

/** Returns what else a compile task does that is not followed, each as the end of a sentence about it. */
function doubtsOf(
  { hasOtherActions }: CompilationReport,
  steps: readonly Step[],
  resources: ResourcePlan | undefined,
  { tasks }: GradleReport,
): string[] {
  const toRun = [...steps.filter(({ kind }) => kind === 'generator'), ...(resources ? [resources] : [])];
  const compilesJava = ({ id, kind }: Step): boolean =>
    kind === 'unknown' && tasks[id] !== undefined && isOfType(tasks[id], 'JavaCompile');
  return [
    ...toRun
      .filter(({ id }) => !tasks[id]?.work?.inputs)
      .map(({ id }) => `goes with ${id}, whose inputs are known only as it runs, so a change to them is not noticed`),
    ...(hasOtherActions ? ['has a doFirst or doLast action, which is not run here'] : []),
    ...steps
      .filter(compilesJava)
      .map(({ id }) => `goes with ${id}, which belongs to no source set and is not run here`),
  ];
}

/** Returns a path with siblings as their folders, and without the files that are missing and that nothing builds. */
function pathOf(entries: readonly string[], { report, siblings }: BuildContext, isForModule = false): string[] {
  const resolved = unique(siblings.resolve(entries, isForModule));
  return resolved.filter((entry) => exists(entry) || isBuilt(entry, report));
}

/** Whether a path is one that the build itself writes. */
export function isBuilt(entry: string, { projects, tasks }: GradleReport): boolean {
  return (
    projects.some(
      ({ buildFolder, sourceSets }) =>
        isInside(entry, buildFolder) || sourceSets.some(({ outputs }) => outputs.includes(entry)),
    ) || Object.values(tasks).some(({ outputs }) => outputs.includes(entry) || outputs.includes(path.dirname(entry)))
  );
}
