import type { GradleReport, TaskReport } from './report.js';

/** Matches the classes of the plugins that run Node's tools. */
const FRONT_END_TYPE = /^(com\.github\.gradle\.node|com\.moowork\.gradle|org\.siouan\.frontendgradleplugin)\./;
/** Matches a command that runs one of Node's tools. */
const FRONT_END_COMMAND = /(^|[\s\\/])(node|npm|npx|yarn|pnpm|bun|gulp|grunt|ng|vite|webpack)(\.\w+)?(\s|$)/i;
/** Matches the name of a task that says so itself, as a script may start the tool where we cannot see it. */
const FRONT_END_NAME =
  /(:|^)(npm|npx|yarn|pnpm|gulp|grunt|webpack)[^:]*$|[a-z](Npm|Npx|Yarn|Pnpm|Gulp|Grunt|Webpack)[^:]*$/;

/** The ending of the sources for each class of task that compiles another language. */
const LANGUAGES = [
  [/\.Kotlin(Jvm)?Compile$/, '.kt'],
  [/\.GroovyCompile$/, '.groovy'],
  [/\.ScalaCompile$/, '.scala'],
] as const;

/** The tasks of a report, and how they depend on each other. */
export class TaskGraph {
  /** The tasks whose work is ours: those that compile a source set's Java, copy its resources, or stand for both. */
  private readonly ours: ReadonlySet<string>;

  constructor(private readonly report: GradleReport) {
    const sets = report.projects.flatMap(({ sourceSets }) => sourceSets);
    this.ours = new Set(sets.flatMap(({ tasks }) => [tasks.compile, tasks.resources, tasks.classes]));
  }

  isOurs({ id }: TaskReport): boolean {
    return this.ours.has(id);
  }

  /**
   * Returns the tasks that some tasks depend on, directly or through tasks that pass `leadsOn`. Each comes after its own
   * dependencies.
   */
  before(ids: readonly string[], leadsOn: (task: TaskReport) => boolean): TaskReport[] {
    const ordered: TaskReport[] = [];
    const visited = new Set(ids);
    const visitDependencies = (id: string): void => {
      for (const dependency of this.report.tasks[id]?.work?.dependencies ?? []) {
        const task = this.report.tasks[dependency];
        if (!task || visited.has(dependency)) continue;
        visited.add(dependency);
        if (leadsOn(task)) visitDependencies(dependency);
        ordered.push(task);
      }
    };
    ids.forEach(visitDependencies);
    return ordered;
  }
}

/** Whether a task belongs to a front end's build, which may start gulp again. */
export function isFrontEnd({ id, types, work }: TaskReport): boolean {
  return (
    types.some((type) => FRONT_END_TYPE.test(type)) ||
    FRONT_END_COMMAND.test(work?.command ?? '') ||
    FRONT_END_NAME.test(id) ||
    (work?.inputs ?? []).some(({ path }) =>
      /[\\/](package-lock\.json|yarn\.lock|pnpm-lock\.yaml|node_modules)$/.test(path),
    )
  );
}

/** Returns the ending of a task's sources, if it compiles another language. */
export const languageOf = ({ types }: TaskReport): string | undefined =>
  LANGUAGES.find(([pattern]) => types.some((type) => pattern.test(type)))?.[1];

/** Whether a task's class is, or extends, one of Gradle's own of this simple name. */
export const isOfType = ({ types }: TaskReport, name: string): boolean =>
  types.some((type) => type.startsWith('org.gradle.') && type.endsWith(`.${name}`));
