import { readFileSync } from 'node:fs';
import path from 'node:path';
import { valueFlag } from '../compilers/flags.js';
import { moduleOf } from '../formats/module-info.js';
import type { Scope, UnitPaths } from '../model/project.js';
import { parseVersion } from '../system/jdk.js';
import { joinPath, unique } from '../system/paths.js';
import { isDirectory, isFile } from '../system/stat.js';
import { decode } from '../system/text.js';
import type { MavenProject, Reactor } from './reactor.js';
import type { JavaModule } from './report.js';
import type { MavenUnit } from './units.js';

/** The first Java release that has modules. */
const FIRST_MODULAR_RELEASE = 9;

/**
 * Divides a unit's dependencies between the classpath and the module path, as Maven's compiler plugin does. `roots` are
 * all of its source roots, and `selects` tells whether it compiles a source.
 */
export function pathsOf(
  unit: MavenUnit,
  reactor: Reactor,
  roots: readonly string[],
  selects: (name: string) => boolean,
): UnitPaths {
  const declared = moduleIn(roots);
  const ownModule = declared && selects('module-info.java') ? declared : undefined;
  const { execution, project, scope } = unit;
  const lower = execution.isMultiRelease ? lowerReleases(unit) : [];
  const classpath = [...lower, ...unit.classpath];
  const classpathOnly = { classpath, modulepath: [], args: [] };
  const level = parseVersion(execution.release ?? execution.target) ?? Infinity;
  if (!execution.usesModulePath || level < FIRST_MODULAR_RELEASE) return classpathOnly;

  if (scope === 'compile') {
    if (!ownModule) return classpathOnly;
    const patch = valueFlag('--patch-module', lower.length > 0 ? `${ownModule.name}=${joinPath(lower)}` : undefined);
    const args = [...patch, ...valueFlag('--module-version', execution.moduleVersion)];
    return { ...divide(unit.classpath, ownModule.requires, reactor), args };
  }

  const { classes } = project.sets.compile;
  const mainModule = builtModule(project, 'compile');
  if (ownModule) {
    const mainRoots = declaredRoots(project, 'compile').filter(isDirectory);
    const args =
      ownModule.name === mainModule?.name ? ['--patch-module', `${ownModule.name}=${joinPath(mainRoots)}`] : [];
    return { classpath: [], modulepath: classpath, args };
  }
  if (!mainModule) return classpathOnly;
  // Tests without a descriptor become part of the main module, and may use what is left on the classpath.
  const patch = `${mainModule.name}=${joinPath([classes, ...roots])}`;
  return {
    ...divide(classpath, [mainModule.name], reactor),
    args: ['--patch-module', patch, '--add-reads', `${mainModule.name}=ALL-UNNAMED`],
  };
}

/** Returns the module that the first descriptor in these roots declares, if there is one. */
function moduleIn(roots: readonly string[]): JavaModule | undefined {
  const file = roots.map((root) => path.join(root, 'module-info.java')).find(isFile);
  return file === undefined ? undefined : moduleOf(decode(readFileSync(file)));
}

/**
 * Puts the modules that are required, directly or not, on the module path, and the rest on the classpath. Other jars
 * may have packages in common, which modules cannot.
 */
function divide(entries: readonly string[], required: readonly string[], reactor: Reactor): Omit<UnitPaths, 'args'> {
  const available = new Map<string, { entry: string; module: JavaModule }>();
  for (const entry of entries) {
    const module = reactor.jarModules[entry] ?? siblingModule(entry, reactor);
    if (module && !available.has(module.name)) available.set(module.name, { entry, module });
  }
  const names = new Set(required);
  // The loop also visits the names that it adds.
  for (const name of names) for (const dependency of available.get(name)?.module.requires ?? []) names.add(dependency);
  const chosen = new Set([...names].map((name) => available.get(name)?.entry));
  return {
    classpath: entries.filter((entry) => !chosen.has(entry)),
    modulepath: entries.filter((entry) => chosen.has(entry)),
  };
}

/** Returns the module in a class folder of one of the reactor's projects, if it holds one. */
function siblingModule(classes: string, { projects }: Reactor): JavaModule | undefined {
  for (const scope of ['compile', 'test'] as const) {
    const project = projects.find(({ sets }) => sets[scope].classes === classes);
    if (project) return builtModule(project, scope);
  }
  return undefined;
}

/** Returns the module of a source set if its descriptor has been compiled, as the pom may exclude the descriptor. */
function builtModule(project: MavenProject, scope: Scope): JavaModule | undefined {
  const isBuilt = isFile(path.join(project.sets[scope].classes, 'module-info.class'));
  return isBuilt ? moduleIn(declaredRoots(project, scope)) : undefined;
}

/** Returns all source roots that the pom declares for a source set, except those of a multi-release execution. */
function declaredRoots({ sets }: MavenProject, scope: Scope): string[] {
  const { roots, plan } = sets[scope];
  const { addedRoots = [], executions = [] } = plan.value ?? {};
  const baseRoots = executions.flatMap((execution) => (execution.isMultiRelease ? [] : execution.roots));
  return unique([...roots, ...addedRoots, ...baseRoots]);
}

/** Returns the class folders that a multi-release jar shows to a unit's release, newest first. */
function lowerReleases({ plan, execution, project }: MavenUnit): string[] {
  const releaseOf = ({ release }: MavenUnit['execution']): number => Number(release);
  const lower = plan.executions.filter((other) => other.isMultiRelease && releaseOf(other) < releaseOf(execution));
  lower.sort((a, b) => releaseOf(b) - releaseOf(a));
  return [...lower.map(({ destdir }) => destdir), project.sets.compile.classes];
}
