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

/** Divides a unit's dependencies between the two paths as Maven's compiler plugin does. `roots` are all of its roots. */
export function pathsOf(
  unit: MavenUnit,
  reactor: Reactor,
  roots: readonly string[],
  selects: (name: string) => boolean,
): UnitPaths {
  const declared = moduleIn(roots);
  const own = declared && selects('module-info.java') ? declared : undefined;
  const { execution, project, scope } = unit;
  const lower = execution.isMultiRelease ? lowerReleases(unit) : [];
  const classpath = [...lower, ...unit.classpath];
  const plain = { classpath, modulepath: [], args: [] };
  const level = parseVersion(execution.release ?? execution.target) ?? Infinity;
  if (!execution.usesModulePath || level < 9) return plain;

  if (scope === 'compile') {
    if (!own) return plain;
    const patch = valueFlag('--patch-module', lower.length > 0 ? `${own.name}=${joinPath(lower)}` : undefined);
    const args = [...patch, ...valueFlag('--module-version', execution.moduleVersion)];
    return { ...divide(unit.classpath, own.requires, reactor), args };
  }

  const { classes } = project.sets.compile;
  const main = builtModule(project, 'compile');
  if (own) {
    const mainRoots = declaredRoots(project, 'compile').filter(isDirectory);
    const args = own.name === main?.name ? ['--patch-module', `${own.name}=${joinPath(mainRoots)}`] : [];
    return { classpath: [], modulepath: classpath, args };
  }
  if (!main) return plain;
  // Tests without a descriptor become part of the main module, and may use what is left on the classpath.
  const patch = `${main.name}=${joinPath([classes, ...roots])}`;
  return {
    ...divide(classpath, [main.name], reactor),
    args: ['--patch-module', patch, '--add-reads', `${main.name}=ALL-UNNAMED`],
  };
}

function moduleIn(roots: readonly string[]): JavaModule | undefined {
  const file = roots.map((root) => path.join(root, 'module-info.java')).find(isFile);
  return file === undefined ? undefined : moduleOf(decode(readFileSync(file)));
}

/** Only what is required, directly or not, goes on the module path: other jars may share packages, which modules cannot. */
function divide(entries: readonly string[], required: readonly string[], reactor: Reactor): Omit<UnitPaths, 'args'> {
  const available = new Map<string, { entry: string; module: JavaModule }>();
  for (const entry of entries) {
    const module = reactor.jarModules[entry] ?? siblingModule(entry, reactor);
    if (module && !available.has(module.name)) available.set(module.name, { entry, module });
  }
  const names = new Set(required);
  for (const name of names) available.get(name)?.module.requires.forEach((each) => names.add(each));
  const chosen = new Set([...names].map((name) => available.get(name)?.entry));
  return {
    classpath: entries.filter((entry) => !chosen.has(entry)),
    modulepath: entries.filter((entry) => chosen.has(entry)),
  };
}

function siblingModule(classes: string, { projects }: Reactor): JavaModule | undefined {
  for (const scope of ['compile', 'test'] as const) {
    const project = projects.find(({ sets }) => sets[scope].classes === classes);
    if (project) return builtModule(project, scope);
  }
  return undefined;
}

/** A descriptor that the pom excludes from compiling makes no module. */
const builtModule = (project: MavenProject, scope: Scope): JavaModule | undefined =>
  isFile(path.join(project.sets[scope].classes, 'module-info.class'))
    ? moduleIn(declaredRoots(project, scope))
    : undefined;

function declaredRoots({ sets }: MavenProject, scope: Scope): string[] {
  const { roots, plan } = sets[scope];
  const { addedRoots = [], executions = [] } = plan.value ?? {};
  return unique([...roots, ...addedRoots, ...executions.flatMap((each) => (each.isMultiRelease ? [] : each.roots))]);
}

/** What a multi-release jar shows to this release, newest first. */
function lowerReleases({ plan, execution, project }: MavenUnit): string[] {
  const releaseOf = ({ release }: MavenUnit['execution']): number => Number(release);
  const lower = plan.executions.filter((each) => each.isMultiRelease && releaseOf(each) < releaseOf(execution));
  return [
    ...lower.sort((a, b) => releaseOf(b) - releaseOf(a)).map(({ destdir }) => destdir),
    project.sets.compile.classes,
  ];
}
