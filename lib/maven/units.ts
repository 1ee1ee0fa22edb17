import type { CompilerExecution } from './execution.js';
import type { BuildPlan, MavenProject, Reactor, Scope } from './reactor.js';

/** One execution of the compiler plugin, in its project. Each unit is built as a task of its own. */
export interface Unit {
  readonly project: MavenProject;
  readonly scope: Scope;
  readonly plan: BuildPlan;
  readonly execution: CompilerExecution;
  /** The dependencies; for tests, after the project's main classes. */
  readonly classpath: readonly string[];
}

/** A project's main or test sources. */
export interface Part {
  readonly project: MavenProject;
  readonly scope: Scope;
}

export function unitsOf({ project, scope }: Part): Unit[] {
  const plan = project.sets[scope].plan.value;
  const own = scope === 'test' ? [project.sets.compile.classes] : [];
  const classpath = [...own, ...(project.classpaths[scope].value ?? [])];
  return plan
    ? withoutRepeats(plan.executions).map((execution) => ({ project, scope, plan, execution, classpath }))
    : [];
}

/** The parts whose classes a unit is compiled against, or whose processors it runs. */
export function partsUsedBy({ classpath, execution }: Unit, { projects }: Reactor): Part[] {
  const entries = new Set([...classpath, ...execution.processorpath]);
  return projects.flatMap((project) =>
    (['compile', 'test'] as const)
      .filter((scope) => entries.has(project.sets[scope].classes) && project.sets[scope].classes !== execution.destdir)
      .map((scope) => ({ project, scope })),
  );
}

/** All main sources and then all tests, each after those that it uses. Maven's order misses processor paths. */
export function unitsInOrder(projects: readonly MavenProject[], scope: Scope, reactor: Reactor): Unit[] {
  const ordered: Unit[] = [];
  const visited = new Set<unknown>();
  const visit = (part: Part): void => {
    const set = part.project.sets[part.scope];
    if (visited.has(set) || !projects.includes(part.project)) return;
    visited.add(set);
    const units = unitsOf(part);
    units.flatMap((unit) => partsUsedBy(unit, reactor)).forEach(visit);
    ordered.push(...units);
  };
  for (const project of projects) visit({ project, scope: 'compile' });
  if (scope === 'test') for (const project of projects) visit({ project, scope });
  return ordered;
}

/** The places of the units that one must wait for: those that it uses, its project's, and for tests all main sources. */
export function prerequisitesOf(unit: Unit, ordered: readonly Unit[], reactor: Reactor): number[] {
  const used = partsUsedBy(unit, reactor);
  const isNeeded = ({ project, scope }: Unit): boolean =>
    project === unit.project ||
    (unit.scope === 'test' && scope === 'compile') ||
    used.some((part) => part.project === project && part.scope === scope);
  return ordered.slice(0, ordered.indexOf(unit)).flatMap((earlier, place) => (isNeeded(earlier) ? [place] : []));
}

/**
 * A library for Java 8 often compiles everything for a later release, and then all but module-info.java again. The two
 * would overwrite each other in every build, so the first is left with what the second excludes, and follows it.
 */
function withoutRepeats(executions: readonly CompilerExecution[]): readonly CompilerExecution[] {
  const [first, second, ...rest] = executions;
  const isRepeated =
    first?.destdir === second?.destdir &&
    String(first?.roots) === String(second?.roots) &&
    first?.includes.length === 0 &&
    second?.includes.length === 0 &&
    !first.args.includes('-proc:only');
  if (!isRepeated) return executions;
  return withoutRepeats([second, ...rest]).concat(
    second.excludes.length > 0 ? { ...first, includes: second.excludes } : [],
  );
}
