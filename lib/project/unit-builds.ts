import type { BuildTool } from '../model/build-tool.js';
import type { Logger } from '../model/log.js';
import type { Project, Scope, Unit } from '../model/project.js';
import type { StreamedFile } from '../model/source.js';
import type { Setup } from '../model/task.js';
import type { Config } from '../options/config.js';
import { BuildError } from '../system/errors.js';
import { exists } from '../system/stat.js';
import { loadProject } from './answers.js';
import { noFileChanges, type FileChanges } from './copier.js';
import { mergeLayers } from './layers.js';
import { mustWaitFor, unitsInOrder } from './order.js';
import { isStartedByStep } from './preparation.js';
import { prepareSourceSet } from './prepare.js';
import { PreparedStore } from './prepared.js';
import { adviceOnSteps, checkPrerequisites, checkScope, checkSteps } from './readiness.js';
import { openBuildTool } from './tools.js';
import { configOf } from './unit-config.js';

/** A unit as one call of `javac()` or `compile()` builds it. Its methods look at the disk, so call them when its turn comes. */
export interface UnitBuild {
  /** The label that tells its log lines from those of the call's other units, if there are any. */
  readonly label: string | undefined;
  /** The indexes of the call's earlier builds that must pass before this one starts. */
  readonly after: readonly number[];
  /** Whether the build file has later units start even if this one has compile errors. */
  readonly mayFail: boolean;
  /** Whether it is built in a folder of our own, so that its files are no outputs to report. */
  readonly isLayer: boolean;
  /** Does what must come before it is configured: for the first unit of a source set, all that `prepare` stands for. */
  prepare(log: Logger): Promise<FileChanges>;
  /** Returns the options of its task. */
  configure(log: Logger): Config;
  /** Keeps the files current that it takes over from earlier units. It is called before and after its task is built. */
  mergeLayers(setup: Setup, moment: 'before' | 'after', changes: FileChanges): Promise<void>;
  /** Throws if it is not ready to be built. Returns false if it need not be, as it has no sources and no old classes. */
  check(config: Config, streamed?: readonly StreamedFile[]): boolean;
  /** Returns what to add to an error about a missing name. */
  readonly advice: () => string | undefined;
}

/** Returns the builds for `compile()`: every unit of the requested subprojects, in order. */
export async function buildsOfProject(setup: Setup, scope: Scope): Promise<UnitBuild[]> {
  const { config } = setup;
  const tool = openBuildTool(setup);
  if (leavesWorkToOuterBuild(tool, setup)) return [];
  const project = await loadProject(tool, { scope, compiles: true }, setup);
  const units = unitsInOrder(project, scope);
  const option = (['srcdir', 'destdir', 'generatedsourcesdir'] as const).find((name) => config.rawOptions.has(name));
  if (
    option &&
    new Set(units.map(({ sourceSet }) => sourceSet.subproject).filter(({ isRequested }) => isRequested)).size > 1
  ) {
    throw new BuildError(
      `The option "${option}" is for one module, but ${tool.buildFile} has several. Remove it, or name one module's ${tool.terms.buildFile}.`,
    );
  }
  if (units.length === 0) setup.log.warn(`${tool.buildFile} has no Java to compile, so nothing is compiled.`);
  // A unit that is not reached, or has nothing to compile, still keeps others from taking its class folder for an input.
  for (const { options } of units) setup.footprint?.writesInto(options.destdir);
  return units.map((unit) => buildOf(unit, units, project, tool, setup));
}

/** Returns the build for a stream: the named subproject's primary unit. Undefined when the build file skips its sources. */
export async function buildOfStream(setup: Setup, scope: Scope): Promise<UnitBuild | undefined> {
  const { log } = setup;
  const tool = openBuildTool(setup);
  if (leavesWorkToOuterBuild(tool, setup)) return undefined;
  const { buildFile, terms } = tool;
  const project = await loadProject(tool, { scope, compiles: true }, setup);
  const subproject = project.subprojects.find((candidate) => candidate.buildFile === buildFile);
  const units = project.units.filter(
    ({ sourceSet }) => sourceSet.subproject === subproject && sourceSet.scope === scope && sourceSet.name === undefined,
  );
  if (units.length === 0 && !subproject?.hasClasses) {
    throw new BuildError(
      `${buildFile} ${terms.hasNoClasses}, and so no sources for a stream. Name a module's ${terms.buildFile}, or build all ` +
        `modules with compile({ ${tool.option} }).`,
    );
  }
  const unit = units.find(({ isPrimary }) => isPrimary) ?? units[0];
  const others = units.filter((other) => other !== unit).map(({ name }) => `"${name}"`);
  if (!unit) log.warn(`${buildFile} skips these sources, so nothing is compiled.`);
  if (others.length > 0)
    log.warn(
      `A stream leaves out the ${terms.unit} ${others.join(' and ')} of ${buildFile}. compile() builds them all.`,
    );
  return unit && buildOf(unit, [unit], project, tool, setup);
}

/** A step may start gulp again. The build that runs the step then goes on to compile, so this one must not. */
function leavesWorkToOuterBuild(tool: BuildTool, { log }: Setup): boolean {
  const isNested = isStartedByStep(tool);
  if (isNested) log.info(`Nothing is built here, as this is a step of another build of ${tool.rootBuildFile}.`);
  return isNested;
}

/** Returns the build of one unit. `units` are all that the call builds, in order. */
function buildOf(unit: Unit, units: readonly Unit[], project: Project, tool: BuildTool, setup: Setup): UnitBuild {
  const { sourceSet } = unit;
  const user = setup.config;
  const earlier = units.slice(0, units.indexOf(unit));
  return {
    label: labelOf(unit, units),
    after: earlier.flatMap((other, index) => (mustWaitFor(unit, other) ? [index] : [])),
    mayFail: unit.options.failonerror === false,
    isLayer: unit.isOverwritten,
    async prepare(log) {
      if (earlier.some((other) => other.sourceSet === sourceSet)) return noFileChanges();
      return prepareSourceSet({ ...setup, log, sourceSet, project, tool, store: new PreparedStore(sourceSet, setup) });
    },
    configure: (log) => configOf(unit, project, { ...setup, log }),
    mergeLayers: (unitSetup, moment, changes) => mergeLayers(unit, project, unitSetup, moment, changes),
    check(config, streamed) {
      checkSteps(unit, project, tool, user);
      if (!streamed && isEmpty(config)) {
        // Many modules have no sources of their own. It is worth a word only if no module has any.
        if (
          unit === units.at(-1) &&
          !units.some(({ options }) => options.srcdir.some(exists) || exists(options.destdir))
        )
          setup.log.warn(`Nothing is compiled, as no source folder of ${tool.buildFile} exists.`);
        return false;
      }
      if (streamed && !user.rawOptions.has('srcdir')) checkScope(unit, project, streamed);
      const builtByThisCall = streamed ? [] : units.map((other) => other.sourceSet);
      checkPrerequisites(unit, project, tool, user, builtByThisCall);
      return true;
    },
    advice: () => adviceOnSteps(sourceSet, project, tool, user),
  };
}

/** Whether a unit has no source roots and no class folder. A build tool makes no folders for it, so neither may we. */
const isEmpty = ({ srcdir, addedRoots, modulesourcepath, destdir = '' }: Config): boolean =>
  srcdir.length + addedRoots.length + modulesourcepath.length === 0 && !exists(destdir);

function labelOf({ sourceSet, name }: Unit, units: readonly Unit[]): string | undefined {
  if (units.length === 1) return undefined;
  const words = [sourceSet.subproject.name];
  if (sourceSet.scope === 'test') words.push('tests');
  if (sourceSet.name !== undefined) words.push(sourceSet.name);
  if (units.filter((unit) => unit.sourceSet === sourceSet).length > 1) words.push(`(${name})`);
  return words.join(' ');
}
