import path from 'node:path';
import type { Project, SourceSet, Unit } from '../model/project.js';
import type { ResourceStep } from '../model/steps.js';
import type { Options } from '../options/table.js';
import { toolPath } from '../system/jdk.js';
import { isFile } from '../system/stat.js';
import type { CompilerExecution } from './execution.js';
import { judgeFiltering } from './filtering.js';
import { pathsOf } from './module-path.js';
import type { Reactor } from './reactor.js';
import { addedRootsOf } from './roots.js';
import { unitsOf, type MavenUnit } from './units.js';

/** Describes a reactor in terms that name no tool. `pom` is the one that the user named. */
export function describeReactor(reactor: Reactor, pom: string): Omit<Project, 'inputs'> {
  const below = pomsBelow(reactor, pom);
  const parts = reactor.projects.flatMap((project) => {
    const { name, folder, hasClasses, mainClass, classpaths } = project;
    const isRequested = project.pom === pom || (below.has(project.pom) && project.isSelected);
    const subproject = {
      name,
      buildFile: project.pom,
      folder,
      buildFolder: project.target,
      isRequested,
      hasClasses,
      mainClass,
      classpaths,
    };
    return (['compile', 'test'] as const).map((scope) => {
      const { roots, classes, plan } = project.sets[scope];
      const { steps = [], settingSteps = [], addedRoots: extraRoots = [] } = plan.value ?? {};
      const resourceSteps = (plan.value?.resourceSteps ?? []).map((step): ResourceStep => {
        const names = { properties: project.propertyNames, getters: reactor.getterNames, files: step.filterFiles };
        return { ...step, judgeFiltering: (file, contents) => judgeFiltering(file, contents, step.filtering, names) };
      });
      const { failure } = plan;
      const sourceSet: SourceSet = {
        subproject,
        scope,
        isRequested,
        roots,
        extraRoots,
        classes,
        otherOutputs: [],
        steps,
        resourceSteps,
        settingSteps,
        failure,
      };
      return { sourceSet, units: unitsOf(project, scope) };
    });
  });
  const sourceSets = parts.map(({ sourceSet }) => sourceSet);
  return {
    subprojects: [...new Set(sourceSets.map(({ subproject }) => subproject))],
    sourceSets,
    units: parts.flatMap(({ sourceSet, units }) =>
      units.map((unit) => describeUnit(unit, sourceSet, sourceSets, reactor)),
    ),
  };
}

/** Returns a pom and all that it aggregates, directly or not. */
function pomsBelow({ projects }: Reactor, pom: string): Set<string> {
  const poms = new Set([pom]);
  // The loop also visits the poms that it adds.
  for (const aggregator of poms)
    for (const module of projects.find((project) => project.pom === aggregator)?.modules ?? []) poms.add(module);
  return poms;
}

function describeUnit(unit: MavenUnit, sourceSet: SourceSet, sourceSets: readonly SourceSet[], reactor: Reactor): Unit {
  const { execution, overwrittenBy } = unit;
  const { roots, destdir, generatedsourcesdir, includes, excludes, processorpath, compilerId } = execution;
  const entries = new Set([...unit.classpath, ...processorpath, ...sourceSet.steps.flatMap(({ inputs }) => inputs)]);
  const { javaHome, otherJdk } = jdkOf(unit);
  const isDescriptorOnly = includes.length === 1 && includes[0]?.endsWith('module-info.java');
  const isRegenerated =
    overwrittenBy?.generatedsourcesdir === generatedsourcesdir && overwrittenBy?.args.includes('-proc:none') === false;
  const hasDeclaredRoots = sourceSet.roots.every((root) => roots.includes(root));
  return {
    sourceSet,
    name: execution.id,
    isPrimary: hasDeclaredRoots && !execution.args.includes('-proc:only') && !isDescriptorOnly && !overwrittenBy,
    isOnlyForTests: execution.isOnlyForTests,
    isOverwritten: overwrittenBy !== undefined,
    options: {
      ...execution.plain,
      ...levelOf(execution, reactor.jdkVersion),
      srcdir: roots,
      destdir,
      // Two executions cannot keep their processors' sources in one folder, so the earlier one's go with its classes.
      generatedsourcesdir: isRegenerated ? undefined : generatedsourcesdir,
      includes,
      excludes,
      processorpath,
      javaHome,
    },
    prerequisites: sourceSets.filter((set) => entries.has(set.classes) && set !== sourceSet && set.classes !== destdir),
    otherCompiler: compilerId === 'javac' ? undefined : compilerId,
    otherJdk,
    warnings: warningsFor(unit),
    replacesInvalidBytes: execution.usesCompilerApi,
    findAddedRoots: (knownRoots) => addedRootsOf(unit, knownRoots),
    findPaths(sources) {
      const paths = pathsOf(unit, reactor, sources);
      return { ...paths, args: [...execution.args, ...paths.args] };
    },
  };
}

function warningsFor({ project: { pom }, execution, overwrittenBy }: MavenUnit): string[] {
  const warnings = execution.unknownParameters.map(
    (name) =>
      `${pom} gives the compiler plugin the parameter <${name}>, which is not understood here and has no effect.`,
  );
  if (overwrittenBy?.compilesOnlyStale) {
    warnings.push(
      `In ${pom}, the execution "${overwrittenBy.id}" has <useIncrementalCompilation> off, so Maven keeps the classes of "${execution.id}". Here it compiles their sources again.`,
    );
  }
  return warnings;
}

/** Returns the options for an execution's language level: `release`, or else `source` and `target`. */
function levelOf({ release, source, target }: CompilerExecution, jdkVersion: number): Options {
  if (release !== undefined) return { release };
  // An old plugin's default of Java 5 would only fail on a later JDK, so the JDK's own level is taken.
  return target === '1.5' && jdkVersion > 8 ? {} : { source, target };
}

/** A pom's choice of a JDK is followed when it leads to a JDK's own javac, through `executable` or a toolchain. */
function jdkOf({ execution, project }: MavenUnit): { javaHome?: string; otherJdk?: string } {
  const { executable = 'javac', wantsToolchain } = execution;
  const home = /[\\/]/.test(executable) ? path.resolve(project.folder, executable, '../..') : undefined;
  if (home !== undefined && isFile(toolPath(home, 'javac'))) return { javaHome: home };
  if (wantsToolchain) return { otherJdk: 'a toolchain' };
  return executable === 'javac' ? {} : { otherJdk: executable };
}
