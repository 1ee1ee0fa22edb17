import { readFileSync } from 'node:fs';
import path from 'node:path';
import { valueFlag } from '../compilers/flags.js';
import { moduleOf } from '../formats/module-info.js';
import type { KnownRoots, Scope, UnitPaths, UnitSources } from '../model/project.js';
import { parseVersion } from '../system/jdk.js';
import { isInside, joinPath, unique } from '../system/paths.js';
import { isDirectory, isFile } from '../system/stat.js';
import { decode } from '../system/text.js';
import type { MavenProject, Reactor } from './reactor.js';
import type { JavaModule } from './report.js';
import { addedRootsOf } from './roots.js';
import { unitsOf, type MavenUnit } from './units.js';

/** The first Java release that has modules. */
const FIRST_MODULAR_RELEASE = 9;

/** Divides a unit's dependencies between the classpath and the module path, as Maven's compiler plugin does. */
export function pathsOf(unit: MavenUnit, reactor: Reactor, sources: UnitSources): UnitPaths {
  const { roots, selects, layers, knownRoots } = sources;
  const declared = moduleIn(roots);
  const ownModule = declared && selects('module-info.java') ? declared : undefined;
  const { execution, project, scope } = unit;
  const level = parseVersion(execution.release ?? execution.target) ?? Infinity;
  const lower = [...layers, ...(execution.isMultiRelease ? releasesUpTo(level - 1, project) : [])];
  const classpath = unique([...lower, ...unit.classpath]);
  const classpathOnly = { classpath, modulepath: [], args: [] };
  if (!execution.usesModulePath || level < FIRST_MODULAR_RELEASE) return classpathOnly;

  if (scope === 'compile') {
    if (!ownModule) return classpathOnly;
    const patch = valueFlag('--patch-module', lower.length > 0 ? `${ownModule.name}=${joinPath(lower)}` : undefined);
    const args = [...patch, ...valueFlag('--module-version', execution.moduleVersion)];
    const dependencies = unit.classpath.filter((entry) => entry !== project.sets.compile.classes);
    return { ...divide(dependencies, ownModule.requires, reactor), args };
  }

  const { classes } = project.sets.compile;
  const mainFolders = execution.testsSeeVersions ? releasesUpTo(level, project) : [classes];
  const descriptorFolder = mainFolders.find((folder) => isFile(path.join(folder, 'module-info.class')));
  const mainModule = descriptorFolder && moduleIn(rootsOfFolder(project, 'compile', descriptorFolder));
  const entries = classpath.map((entry) => (entry === classes ? (descriptorFolder ?? classes) : entry));
  if (ownModule) {
    const isSameModule = mainModule && ownModule.name === mainModule.name;
    const versioned = mainFolders.length > 1 ? mainFolders : [];
    const patched = [...versioned, ...(isSameModule ? allMainRoots(project, knownRoots) : [])];
    const args = mainModule && patched.length > 0 ? ['--patch-module', `${mainModule.name}=${joinPath(patched)}`] : [];
    return { classpath: [], modulepath: entries, args };
  }
  if (!mainModule) return classpathOnly;
  // Tests without a descriptor become part of the main module, and may use what is left on the classpath.
  const patch = `${mainModule.name}=${joinPath([...mainFolders, ...roots])}`;
  return {
    ...divide(entries, [mainModule.name], reactor),
    args: ['--patch-module', patch, '--add-reads', `${mainModule.name}=ALL-UNNAMED`],
  };
}

/** Returns the folders that hold a project's main sources, with those that generators and processors have written. */
function allMainRoots(project: MavenProject, knownRoots: KnownRoots): string[] {
  const generated = unitsOf(project, 'compile').flatMap((unit) => [
    ...addedRootsOf(unit, knownRoots),
    ...(unit.execution.generatedsourcesdir === undefined ? [] : [unit.execution.generatedsourcesdir]),
  ]);
  return unique([...rootsOfFolder(project, 'compile', project.sets.compile.classes), ...generated]).filter(isDirectory);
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

/** Returns the module in a class folder of one of the reactor's projects, if a descriptor has been compiled into it. */
function siblingModule(folder: string, { projects }: Reactor): JavaModule | undefined {
  if (!isFile(path.join(folder, 'module-info.class'))) return undefined;
  for (const scope of ['compile', 'test'] as const) {
    const project = projects.find(({ sets }) => isInside(folder, sets[scope].classes));
    if (project) return moduleIn(rootsOfFolder(project, scope, folder));
  }
  return undefined;
}

/** Returns the source roots that the pom declares for one of a source set's class folders. */
function rootsOfFolder({ sets }: MavenProject, scope: Scope, folder: string): string[] {
  const { roots, classes, plan } = sets[scope];
  const { addedRoots = [], executions = [] } = plan.value ?? {};
  const ofExecutions = executions.flatMap((execution) => (execution.destdir === folder ? execution.roots : []));
  return unique([...(folder === classes ? [...roots, ...addedRoots] : []), ...ofExecutions]);
}

/** Returns the main class folders that a multi-release jar shows to a release, newest first. */
function releasesUpTo(release: number, { sets: { compile } }: MavenProject): string[] {
  const versions = path.join(compile.classes, 'META-INF', 'versions');
  const releaseOf = (folder: string): number => Number(path.basename(folder));
  const folders = unique(compile.plan.value?.executions.map(({ destdir }) => destdir) ?? []).filter(
    (folder) => path.dirname(folder) === versions && releaseOf(folder) <= release,
  );
  return [...folders.sort((a, b) => releaseOf(b) - releaseOf(a)), compile.classes];
}
