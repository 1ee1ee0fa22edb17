import type { GradleProject } from './build.js';

/** What is built for the project that the user named. Source sets go by the tasks that compile them. */
export interface RequestedSets {
  /** That project, and those below it. */
  readonly projects: ReadonlySet<GradleProject>;
  /** Their main sources with all that those need, and then the same with their tests. */
  readonly forMain: ReadonlySet<string>;
  readonly all: ReadonlySet<string>;
  /** For each generator, the first of those source sets that needs it. Only that one runs it, and the others wait. */
  readonly stepOwners: ReadonlyMap<string, string>;
}

/** Works out what is built for the project that `buildFile` stands for. */
export function findRequested(projects: readonly GradleProject[], buildFile: string): RequestedSets {
  const named = projects.find((project) => project.buildFile === buildFile);
  const requested = new Set(named ? [named] : []);
  // The loop also visits the projects that it adds.
  for (const { id } of requested) for (const other of projects) if (other.parent === id) requested.add(other);

  // Nobody else builds the projects of an included build, so those that are needed are built here.
  const eligible = projects.filter((project) => requested.has(project) || project.isIncluded);
  const sets = new Map(eligible.flatMap((project) => project.sets).map((set) => [set.id, set]));
  // A further source set that is needed only to run is not built, as it is not by `gradle classes`. Spring's AOT plugin has
  // such sets, and generating them starts the whole application.
  const included = new Set(projects.flatMap((project) => (project.isIncluded ? project.sets.map(({ id }) => id) : [])));
  const all = new Set<string>();
  const stepOwners = new Map<string, string>();
  const visit = (id: string): void => {
    const set = sets.get(id);
    if (!set || all.has(id)) return;
    all.add(id);
    set.plan.value?.prerequisites.forEach(visit);
    for (const step of set.plan.value?.steps ?? [])
      if (step.kind === 'generator' && !stepOwners.has(step.id)) stepOwners.set(step.id, id);
  };
  const visitAll = (name: string): void => {
    for (const project of requested) for (const set of project.sets) if (set.name === name) visit(set.id);
    for (const id of all)
      sets
        .get(id)
        ?.runsWith.filter((other) => included.has(other))
        .forEach(visit);
  };
  visitAll('main');
  const forMain = new Set(all);
  visitAll('test');
  return { projects: requested, forMain, all, stepOwners };
}
