import type { Scope } from '../model/project.js';
import type { CompilerExecution } from './execution.js';
import type { BuildPlan, MavenProject } from './reactor.js';

/** One execution of the compiler plugin, with all that it needs of its project. */
export interface MavenUnit {
  readonly project: MavenProject;
  readonly scope: Scope;
  readonly plan: BuildPlan;
  readonly execution: CompilerExecution;
  /** The dependencies. For tests, the project's main classes come first. */
  readonly classpath: readonly string[];
}

/** Returns the units of a project's main sources or tests, in the order in which they are built. */
export function unitsOf(project: MavenProject, scope: Scope): MavenUnit[] {
  const plan = project.sets[scope].plan.value;
  if (!plan) return [];
  const mainClasses = scope === 'test' ? [project.sets.compile.classes] : [];
  const classpath = [...mainClasses, ...(project.classpaths[scope].value ?? [])];
  return withoutRepeats(plan.executions).map((execution) => ({ project, scope, plan, execution, classpath }));
}

/**
 * Returns the executions, changed so that none compiles the same sources into the same folder as the next. A library
 * for Java 8 often compiles everything for a later release, and then all but module-info.java again. The two would
 * overwrite each other in every build, so the first is left with what the second excludes, and runs after it.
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
  const later = withoutRepeats([second, ...rest]);
  return second.excludes.length > 0 ? [...later, { ...first, includes: second.excludes }] : later;
}
