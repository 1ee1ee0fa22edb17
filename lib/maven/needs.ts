import { exists } from '../system/stat.js';
import type { MavenProject, Reactor, Scope } from './reactor.js';

/** What a caller needs to know of a project. One part of Maven's answer can fail, and others still serve. */
export interface Need {
  readonly scope: Scope | 'runtime';
  /** False when the classpath is enough. */
  readonly compiles: boolean;
}

/** A project, and the modules below it that `-pl` has not left out, in Maven's order. */
export function projectsBelow({ projects }: Reactor, pom: string): MavenProject[] {
  const poms = new Set([pom]);
  for (const each of poms) projects.find((project) => project.pom === each)?.modules.forEach((sub) => poms.add(sub));
  return projects.filter((project) => project.pom === pom || (poms.has(project.pom) && project.isSelected));
}

/** What keeps an answer about a project from meeting a need. */
export function shortfallOf(
  { sets, classpaths }: MavenProject,
  reactor: Reactor,
  { scope, compiles }: Need,
): { failure?: string; missingJar?: string } {
  const plans = compiles ? [sets.compile.plan, ...(scope === 'test' ? [sets.test.plan] : [])] : [];
  const classpath = classpaths[scope];
  const failure = [classpath, ...plans].find((outcome) => outcome.failure !== undefined)?.failure;
  if (failure !== undefined) return { failure };
  const folders = new Set(reactor.projects.flatMap((each) => [each.sets.compile.classes, each.sets.test.classes]));
  const processors = plans.flatMap((plan) => plan.value?.executions ?? []).flatMap((each) => each.processorpath);
  return {
    missingJar: [...(classpath.value ?? []), ...processors].find((entry) => !folders.has(entry) && !exists(entry)),
  };
}
