import type { BuildTool } from '../model/build-tool.js';
import type { Logger } from '../model/log.js';
import type { Project, Scope, Unit } from '../model/project.js';
import type { StreamedFile } from '../model/source.js';
import type { Setup } from '../model/task.js';
import type { Config } from '../options/config.js';
import { BuildError } from '../system/errors.js';
import { exists } from '../system/stat.js';
import { loadProject } from './answers.js';
import { mustWaitFor, unitsInOrder } from './order.js';
import { adviceOnSteps, checkPrerequisites, checkScope, checkSteps } from './readiness.js';
import { openBuildTool } from './tools.js';
import { configOf } from './unit-config.js';

/** A unit as one call of `javac()` or `compile()` builds it. Its methods look at the disk, so call them when its turn comes. */
export interface UnitBuild {
  /** The label that tells its log lines from those of the call's other units, if there are any. */
  readonly label: string | undefined;
  /** The indexes of the call's earlier builds that must pass before this one starts. */
  readonly after: readonly number[];
  /** Returns the options of its task. */
  configure(log: Logger): Config;
  /** Throws if it is not ready to be built. Returns false if it need not be, as it has no sources and no old classes. */
  check(config: Config, streamed?: readonly StreamedFile[]): boolean;
  /** Returns what to add to an error about a missing name. */
  readonly advice: () => string | undefined;
}

/** Returns the builds for `compile()`: every unit of the requested subprojects, in order. */
export async function buildsOfProject(setup: Setup, scope: Scope): Promise<UnitBuild[]> {
  const { config } = setup;
  const tool = openBuildTool(setup);
  const project = await loadProject(tool, { scope, compiles: true }, setup);
  const units = unitsInOrder(project, scope);
  const option = (['srcdir', 'destdir', 'generatedsourcesdir'] as const).find((name) => config.rawOptions.has(name));
  if (option && new Set(units.map(({ sourceSet }) => sourceSet.subproject)).size > 1) {
    throw new BuildError(
      `The option "${option}" is for one module, but ${tool.buildFile} has several. Remove it, or name one module's ${tool.terms.buildFile}.`,
    );
  }
  return units.map((unit) => buildOf(unit, units, project, tool, config));
}

/** Returns the build for a stream: the named subproject's primary unit. Undefined when the build file skips its sources. */
export async function buildOfStream(setup: Setup, scope: Scope): Promise<UnitBuild | undefined> {
  const { config, log } = setup;
  const tool = openBuildTool(setup);
  const { buildFile, terms } = tool;
  const project = await loadProject(tool, { scope, compiles: true }, setup);
  const subproject = project.subprojects.find((candidate) => candidate.buildFile === buildFile);
  const units = project.units.filter(
    ({ sourceSet }) => sourceSet.subproject === subproject && sourceSet.scope === scope,
  );
  if (units.length === 0 && !subproject?.hasClasses) {
    throw new BuildError(
      `${buildFile} ${terms.hasNoClasses}, and so no sources for a stream. Name a module's ${terms.buildFile}, or build all ` +
        `modules with compile({ ${tool.option} }).`,
    );
  }
  const unit = units.find(({ isPrimary }) => isPrimary) ?? units[0];
  const others = units.filter((other) => other !== unit).map(({ name }) => `"${name}"`);
  if (!unit) log.warn(`${buildFile} has ${tool.name} skip these sources, so nothing is compiled.`);
  if (others.length > 0)
    log.warn(
      `A stream leaves out the ${terms.unit} ${others.join(' and ')} of ${buildFile}. compile() builds them all.`,
    );
  return unit && buildOf(unit, [unit], project, tool, config);
}

/** Returns the build of one unit. `units` are all that the call builds, in order. */
function buildOf(unit: Unit, units: readonly Unit[], project: Project, tool: BuildTool, user: Config): UnitBuild {
  const earlier = units.slice(0, units.indexOf(unit));
  return {
    label: labelOf(unit, units),
    after: earlier.flatMap((other, index) => (mustWaitFor(unit, other) ? [index] : [])),
    configure: (log) => configOf(unit, project, user, log),
    check(config, streamed) {
      checkSteps(unit, tool, user);
      if (!streamed && isEmpty(config)) return false;
      if (streamed && !user.rawOptions.has('srcdir')) checkScope(unit, project, streamed);
      const builtByThisCall = streamed ? [] : units.map(({ sourceSet }) => sourceSet);
      checkPrerequisites(unit, project, tool, user, builtByThisCall);
      return true;
    },
    advice: () => adviceOnSteps(unit.sourceSet, tool),
  };
}

/** Whether a unit has no source roots and no class folder. A build tool makes no folders for it, so neither may we. */
const isEmpty = ({ srcdir, addedRoots, modulesourcepath, destdir = '' }: Config): boolean =>
  srcdir.length + addedRoots.length + modulesourcepath.length === 0 && !exists(destdir);

function labelOf({ sourceSet, name }: Unit, units: readonly Unit[]): string | undefined {
  if (units.length === 1) return undefined;
  const words = [sourceSet.subproject.name];
  if (sourceSet.scope === 'test') words.push('tests');
  if (units.filter((unit) => unit.sourceSet === sourceSet).length > 1) words.push(`(${name})`);
  return words.join(' ');
}
