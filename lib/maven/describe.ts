import path from 'node:path';
import type { Project, SourceSet, Unit } from '../model/project.js';
import type { Options } from '../options/table.js';
import { toolPath } from '../system/jdk.js';
import { isFile } from '../system/stat.js';
import type { CompilerExecution } from './execution.js';
import { pathsOf } from './module-path.js';
import type { Reactor } from './reactor.js';
import { addedRootsOf } from './roots.js';
import { unitsOf, type MavenUnit } from './units.js';

/** Describes a reactor in terms that name no tool. `pom` is the one that the user named. */
export function describeReactor(reactor: Reactor, pom: string): Omit<Project, 'inputs'> {
  const below = pomsBelow(reactor, pom);
  const parts = reactor.projects.flatMap((project) => {
    const { name, folder, hasClasses, classpaths } = project;
    const isRequested = project.pom === pom || (below.has(project.pom) && project.isSelected);
    const subproject = { name, buildFile: project.pom, folder, isRequested, hasClasses, classpaths };
    return (['compile', 'test'] as const).map((scope) => {
      const { roots, classes, plan } = project.sets[scope];
      const steps = (plan.value?.otherSteps ?? []).map(({ plugin, phase, ...files }) => ({
        name: plugin,
        target: phase,
        ...files,
      }));
      // The extension reports only the main resources.
      const resources = scope === 'compile' ? project.resources : [];
      const sourceSet: SourceSet = { subproject, scope, roots, classes, resources, steps, failure: plan.failure };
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
  const { execution } = unit;
  const { roots, destdir, generatedsourcesdir, includes, excludes, processorpath, compilerId } = execution;
  const entries = new Set([...unit.classpath, ...processorpath]);
  const { javaHome, otherJdk } = jdkOf(unit);
  const isDescriptorOnly = includes.length === 1 && includes[0]?.endsWith('module-info.java');
  const hasDeclaredRoots = sourceSet.roots.every((root) => roots.includes(root));
  return {
    sourceSet,
    name: execution.id,
    isPrimary: hasDeclaredRoots && !execution.args.includes('-proc:only') && !isDescriptorOnly,
    options: {
      ...execution.plain,
      ...levelOf(execution, reactor.jdkVersion),
      srcdir: roots,
      destdir,
      generatedsourcesdir,
      includes,
      excludes,
      processorpath,
      javaHome,
    },
    prerequisites: sourceSets.filter(({ classes }) => entries.has(classes) && classes !== destdir),
    otherCompiler: compilerId === 'javac' ? undefined : compilerId,
    otherJdk,
    findAddedRoots: () => addedRootsOf(unit),
    findPaths(allRoots, selects) {
      const paths = pathsOf(unit, reactor, allRoots, selects);
      return { ...paths, args: [...execution.args, ...paths.args] };
    },
  };
}

/** Returns the options for an execution's language level: `release`, or else `source` and `target`. */
function levelOf({ release, source, target }: CompilerExecution, jdkVersion: number): Options {
  if (release !== undefined) return { release };
  // An old plugin's default of Java 5 would only fail on a later JDK, so the JDK's own level is taken.
  return target === '1.5' && jdkVersion > 8 ? {} : { source, target };
}

/** A pom's choice of a JDK is followed only when its `executable` is the path of a JDK's own javac. */
function jdkOf({ execution, project }: MavenUnit): { javaHome?: string; otherJdk?: string } {
  const { executable = 'javac', wantsToolchain } = execution;
  const home = /[\\/]/.test(executable) ? path.resolve(project.folder, executable, '../..') : undefined;
  if (home !== undefined && isFile(toolPath(home, 'javac'))) return { javaHome: home };
  if (wantsToolchain) return { otherJdk: 'a toolchain' };
  return executable === 'javac' ? {} : { otherJdk: executable };
}
