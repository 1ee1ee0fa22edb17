import { expandGlobs } from '../system/globs.js';
import { unique } from '../system/paths.js';
import type { Setup } from '../model/task.js';
import { consultMaven } from './answers.js';
import { projectsBelow } from './needs.js';
import { locatePom } from './top-pom.js';

/** The class folders of a project, or of an aggregator's modules, and then their dependencies in Maven's order. */
export async function classpathOf(setup: Setup, pomOption: string): Promise<string[]> {
  const { scope, destdir, classpath } = setup.config;
  const location = locatePom(pomOption);
  const reactor = await consultMaven(setup, location, { scope, compiles: false });
  // A mere aggregator or parent compiles nothing.
  const projects = projectsBelow(reactor, location.pom).filter(({ hasClasses }) => hasClasses);
  const folders = (scope === 'test' ? (['test', 'compile'] as const) : (['compile'] as const)).flatMap((part, index) =>
    index === 0 && destdir !== undefined ? [destdir] : projects.map(({ sets }) => sets[part].classes),
  );
  const dependencies = (projects.length > 0 ? projects : projectsBelow(reactor, location.pom)).flatMap(
    ({ classpaths }) => classpaths[scope].value ?? [],
  );
  return unique([...folders, ...dependencies, ...(await expandGlobs(classpath, 'classes'))]);
}
