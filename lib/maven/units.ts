import type { Scope } from '../model/project.js';
import type { BuildPlan, MavenProject, PlannedExecution } from './reactor.js';

/** One execution of the compiler plugin, with all that it needs of its project. */
export interface MavenUnit {
  readonly project: MavenProject;
  readonly scope: Scope;
  readonly plan: BuildPlan;
  readonly execution: PlannedExecution;
  /** The dependencies, after those of the project's own class folders that the execution does not write into. */
  readonly classpath: readonly string[];
  /** The later execution that compiles its sources again into the same folder, if there is one. */
  readonly overwrittenBy: PlannedExecution | undefined;
}

/** Returns the units of a project's main sources or tests, in the order in which Maven runs them. */
export function unitsOf(project: MavenProject, scope: Scope): MavenUnit[] {
  const plan = project.sets[scope].plan.value;
  if (!plan) return [];
  const ownClasses = [...(scope === 'test' ? [project.sets.test.classes] : []), project.sets.compile.classes];
  return plan.executions.map((execution, index) => ({
    project,
    scope,
    plan,
    execution,
    classpath: [
      ...ownClasses.filter((classes) => classes !== execution.destdir),
      ...(project.classpaths[scope].value ?? []),
    ],
    overwrittenBy: plan.executions.slice(index + 1).find((later) => overwrites(later, execution)),
  }));
}

/**
 * Whether an execution writes the classes of an earlier one again. A library for Java 8 often compiles everything for a
 * later release, and then all but module-info.java once more.
 */
function overwrites(later: PlannedExecution, earlier: PlannedExecution): boolean {
  const areDisjoint = earlier.includes.length > 0 && earlier.includes.every((each) => later.excludes.includes(each));
  return (
    later.destdir === earlier.destdir &&
    later.isOnlyForTests === earlier.isOnlyForTests &&
    later.roots.some((root) => earlier.roots.includes(root)) &&
    later.includes.every((pattern) => pattern === '**/*.java') &&
    !areDisjoint &&
    ![later, earlier].some(({ args }) => args.includes('-proc:only'))
  );
}
