import path from 'node:path';
import type { Logger } from '../model/log.js';
import type { StreamedFile } from '../model/source.js';
import type { Setup } from '../model/task.js';
import type { Config } from '../options/config.js';
import { BuildError } from '../system/errors.js';
import { isInside } from '../system/paths.js';
import { exists } from '../system/stat.js';
import { consultMaven } from './answers.js';
import { projectsBelow } from './needs.js';
import type { Reactor, Scope } from './reactor.js';
import { adviceOnOtherSteps, checkBuilt, checkOtherSteps } from './readiness.js';
import { locatePom } from './top-pom.js';
import { configOf } from './unit-config.js';
import { partsUsedBy, prerequisitesOf, unitsInOrder, unitsOf, type Unit } from './units.js';

/** A unit as the stream layer builds it. Its methods look at the disk, so they are to be called when its turn comes. */
export interface Job {
  /** Tells it from the other jobs of one call; undefined when there are none. */
  readonly label: string | undefined;
  /** The places, among the jobs of one call, of the earlier ones that must pass before it starts. */
  readonly after: readonly number[];
  configure(log: Logger): Config;
  /** Whether it has no sources, and no classes that could be stale. Maven makes no folders for such a one. */
  isIdle(config: Config): boolean;
  /** Throws if a generator or another compiler has yet to run. */
  checkOtherSteps(): void;
  /** Throws if the stream has the wrong sources, or the classes that they need have not been built. */
  checkSources(streamed?: readonly StreamedFile[]): void;
  /** What to add to an error about a missing name. */
  readonly advice: () => string | undefined;
}

/** For `compile()`: everything below the pom, in order. */
export async function jobsOf(setup: Setup, pomOption: string, scope: Scope): Promise<Job[]> {
  const { config } = setup;
  const location = locatePom(pomOption);
  const reactor = await consultMaven(setup, location, { scope, compiles: true });
  const projects = projectsBelow(reactor, location.pom);
  const units = unitsInOrder(projects, scope, reactor);
  const single = (['srcdir', 'destdir', 'generatedsourcesdir'] as const).find((name) => config.rawOptions.has(name));
  if (single && new Set(units.map(({ project }) => project)).size > 1) {
    throw new BuildError(
      `The option "${single}" is for one module, but ${location.pom} has several. Remove it, or name one module's pom.`,
    );
  }
  return units.map((unit) => ({
    ...jobOf(unit, reactor, location.top, config, units),
    label: labelOf(unit, units),
    after: prerequisitesOf(unit, units, reactor),
  }));
}

/** For a stream: the one execution that compiles the pom's own source folder. Undefined when the pom skips it. */
export async function jobOfStream(setup: Setup, pomOption: string, scope: Scope): Promise<Job | undefined> {
  const { config, log } = setup;
  const location = locatePom(pomOption);
  const reactor = await consultMaven(setup, location, { scope, compiles: true });
  const project = reactor.projects.find(({ pom }) => pom === location.pom);
  const units = project ? unitsOf({ project, scope }) : [];
  if (!project || (units.length === 0 && !project.hasClasses)) {
    throw new BuildError(
      `${location.pom} has the packaging "pom", and so no sources for a stream. Name a module's pom, or build all ` +
        'modules with compile({ pom }).',
    );
  }
  const isUsual = ({ execution: { roots, args, includes } }: Unit): boolean =>
    project.sets[scope].roots.every((root) => roots.includes(root)) &&
    !args.includes('-proc:only') &&
    !(includes.length === 1 && includes[0]?.endsWith('module-info.java'));
  const unit = units.find(isUsual) ?? units[0];
  const others = units.filter((each) => each !== unit).map(({ execution }) => `"${execution.id}"`);
  if (!unit) log.warn(`${location.pom} has Maven skip these sources, so nothing is compiled.`);
  if (others.length > 0)
    log.warn(
      `A stream leaves out the execution ${others.join(' and ')} of ${location.pom}. compile() builds them all.`,
    );
  return unit && jobOf(unit, reactor, location.top, config, []);
}

/** `together` are the units of the same call, which need no check that they have been built. */
function jobOf(unit: Unit, reactor: Reactor, top: string, user: Config, together: readonly Unit[]): Job {
  return {
    label: undefined,
    after: [],
    configure: (log) => configOf(unit, reactor, user, log),
    isIdle: ({ srcdir, addedRoots, modulesourcepath, destdir = '' }) =>
      srcdir.length + addedRoots.length + modulesourcepath.length === 0 && !exists(destdir),
    checkOtherSteps: () => checkOtherSteps(unit, top, user),
    checkSources(streamed) {
      if (streamed && !user.rawOptions.has('srcdir')) checkScope(unit, streamed);
      const used = partsUsedBy(unit, reactor).filter(
        (part) => !together.some(({ project, scope }) => project === part.project && scope === part.scope),
      );
      checkBuilt(unit, used, top, user);
    },
    advice: () => adviceOnOtherSteps(unit, top, user),
  };
}

/** Tests that are compiled as main sources would end up in the application. */
function checkScope({ project, scope, execution }: Unit, streamed: readonly StreamedFile[]): void {
  const other = scope === 'test' ? 'compile' : 'test';
  const isIn = (file: string, roots: readonly string[]): boolean => roots.some((root) => isInside(file, root));
  const stray = streamed.find(
    (file) => isIn(file.path, project.sets[other].roots) && !isIn(file.path, execution.roots),
  );
  if (!stray) return;
  throw new BuildError(
    `${stray.path} is a ${other === 'test' ? 'test' : 'main'} source of ${path.basename(project.pom)}, but "scope" is "${scope}". ` +
      `Leave it out of this stream, and give it one with scope: '${other}'.`,
  );
}

function labelOf({ project, scope, execution }: Unit, all: readonly Unit[]): string | undefined {
  if (all.length === 1) return undefined;
  const hasTwin = all.filter((unit) => unit.project === project && unit.scope === scope).length > 1;
  return [project.name, ...(scope === 'test' ? ['tests'] : []), ...(hasTwin ? [`(${execution.id})`] : [])].join(' ');
}
