import type { Project, Resolved, SourceSet, Subproject, Unit } from '../model/project.js';
import { unique } from '../system/paths.js';
import { isDirectory } from '../system/stat.js';
import type { GradleProject, GradleSourceSet, SourceSetPlan } from './build.js';
import { dividePaths } from './compilation.js';
import { ANDROID } from './failure.js';
import { findRequested, type RequestedSets } from './requested.js';
import { describeResources } from './resources.js';

/**
 * Describes Gradle's projects in terms that name no tool. `buildFile` stands for the one that the user named. With
 * `choosesJdk`, the user has set the JDK, so a missing toolchain is no failure.
 */
export function describeBuild(
  projects: readonly GradleProject[],
  buildFile: string,
  choosesJdk: boolean,
): Omit<Project, 'inputs'> {
  const requested = findRequested(projects, buildFile);
  const subprojects = projects.map((project) => ({ project, subproject: subprojectOf(project, requested) }));
  const parts = subprojects.flatMap(({ project, subproject }) =>
    project.sets.map((set) => ({ set, sourceSet: sourceSetOf(set, subproject, requested, choosesJdk) })),
  );
  const byId = new Map(parts.map(({ set, sourceSet }) => [set.id, sourceSet]));
  const units = parts.flatMap(({ set: { id, plan }, sourceSet }) => {
    if (!plan.value?.isCompiled || sourceSet.failure !== undefined) return [];
    const owners = sourceSet.isRequested
      ? plan.value.steps.flatMap((step) => requested.stepOwners.get(step.id) ?? [])
      : [];
    const earlier = unique([...plan.value.prerequisites, ...owners]).filter((other) => other !== id);
    return unitOf(
      id,
      plan.value,
      sourceSet,
      earlier.flatMap((other) => byId.get(other) ?? []),
    );
  });
  return { subprojects: subprojects.map(({ subproject }) => subproject), sourceSets: [...byId.values()], units };
}

function subprojectOf(project: GradleProject, requested: RequestedSets): Subproject {
  const { id, name, buildFile, folder, buildFolder, mainClass, sets, isAndroid } = project;
  const main = sets.find((set) => set.name === 'main');
  const test = sets.find((set) => set.name === 'test');
  const join = (...paths: (Resolved<readonly string[]> | undefined)[]): Resolved<readonly string[]> => {
    const failure = isAndroid ? ANDROID : paths.map((each) => each?.failure).find(Boolean);
    return failure === undefined ? { value: paths.flatMap((each) => each?.value ?? []) } : { failure };
  };
  return {
    name: id === ':' ? name : id.slice(1),
    buildFile,
    folder,
    buildFolder,
    isRequested: requested.projects.has(project),
    hasClasses: main !== undefined,
    mainClass,
    classpaths: {
      compile: join(compileClasspathOf(main)),
      runtime: join(main?.runtimeClasspath),
      test: join(test?.runtimeClasspath, compileClasspathOf(test)),
    },
  };
}

function compileClasspathOf(set: GradleSourceSet | undefined): Resolved<readonly string[]> | undefined {
  const plan = set?.plan;
  return plan?.value ? { value: plan.value.compiler.classpath } : plan;
}

function sourceSetOf(
  set: GradleSourceSet,
  subproject: Subproject,
  requested: RequestedSets,
  choosesJdk: boolean,
): SourceSet {
  const { id, name, roots, classes, otherOutputs, plan } = set;
  const failure = plan.failure ?? (choosesJdk ? undefined : plan.value?.toolchainFailure);
  const { steps = [], resources, generatedRoots = [] } = (failure === undefined ? plan.value : undefined) ?? {};
  const isUsual = name === 'main' || (name === 'test' && !requested.forMain.has(id));
  return {
    subproject,
    scope: name === 'test' && isUsual ? 'test' : 'compile',
    name: isUsual ? undefined : name,
    isRequested: requested.all.has(id),
    isOnlyForTests: requested.all.has(id) && !requested.forMain.has(id),
    roots,
    extraRoots: generatedRoots,
    classes,
    otherOutputs,
    steps: steps.filter((step) => (requested.stepOwners.get(step.id) ?? id) === id),
    resourceSteps: resources ? [describeResources(resources, (steps.at(-1)?.position ?? -1) + 1)] : [],
    settingSteps: [],
    failure,
  };
}

function unitOf(id: string, plan: SourceSetPlan, sourceSet: SourceSet, prerequisites: readonly SourceSet[]): Unit {
  const { compiler, generatedRoots, warnings, receipt } = plan;
  return {
    sourceSet,
    name: id.slice(id.lastIndexOf(':') + 1),
    isPrimary: true,
    isOnlyForTests: sourceSet.isOnlyForTests ?? false,
    isOverwritten: false,
    options: { ...compiler.options, srcdir: compiler.options.srcdir.filter((root) => !generatedRoots.includes(root)) },
    prerequisites,
    otherCompiler: undefined,
    otherJdk: undefined,
    warnings,
    replacesInvalidBytes: true,
    receipt,
    findAddedRoots: () => generatedRoots.filter(isDirectory),
    findPaths: ({ roots }) => dividePaths(compiler, roots),
  };
}
