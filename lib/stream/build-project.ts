import { jobLimit } from '../compilers/jobs.js';
import { createToolchain } from '../compilers/toolchain.js';
import type { Logger } from '../model/log.js';
import type { Scope } from '../model/project.js';
import type { Result } from '../model/result.js';
import type { StreamedFile } from '../model/source.js';
import { NOTHING_DONE } from '../model/summary.js';
import type { Setup } from '../model/task.js';
import { resultOf } from '../pipeline/report.js';
import type { FileChanges } from '../project/copier.js';
import { buildOfStream, buildsOfProject, type UnitBuild } from '../project/unit-builds.js';
import { runGraph } from '../system/graph.js';
import { byCodeUnit, unique } from '../system/paths.js';
import { createLogger } from './logger.js';
import { failureOf, runBuild, type SettledBuild } from './run-build.js';

/** Builds the units of a project, independent ones at the same time. None starts after a failure. Never rejects. */
export async function buildProject(user: Setup, scope: Scope): Promise<SettledBuild> {
  try {
    const settled = await runGraph(
      await buildsOfProject(user, scope),
      jobLimit(user.config, []),
      (unit) => buildUnit(unit, user).catch(failureOf),
      ({ built, error }, unit) => !built.result.failed || (unit.mayFail && !error),
    );
    const result = mergeResults(settled.map(({ built }) => built.result));
    const messages = settled.flatMap(({ built }) => built.messages);
    const stored = Promise.all(settled.map(({ built }) => built.stored));
    return { built: { result, messages, stored }, error: settled.find(({ error }) => error)?.error };
  } catch (error) {
    return failureOf(error);
  }
}

/**
 * Asks the build tool while a stream is still being read, and calls `onOptions` once the unit's options are known. Returns
 * the function that builds at the stream's end, which never rejects.
 */
export function startProjectStream(
  user: Setup,
  scope: Scope,
  onOptions: (setup: Setup) => void,
): (streamed: readonly StreamedFile[]) => Promise<SettledBuild> {
  const asking = buildOfStream(user, scope);
  // A failure is ignored here, as the build meets it again and reports it.
  asking.then((unit) => unit && onOptions(setUpUnit(unit, user))).catch(() => undefined);
  return (streamed) =>
    asking.then((unit) => (unit ? buildUnit(unit, user, streamed) : nothingBuilt())).catch(failureOf);
}

/** The unit is set up only now, as earlier units, or a stream's earlier plugins, may have generated sources for it. */
async function buildUnit(unit: UnitBuild, user: Setup, streamed?: readonly StreamedFile[]): Promise<SettledBuild> {
  const changes = await unit.prepare(loggerFor(unit, user));
  const setup = setUpUnit(unit, user);
  if (!unit.check(setup.config, streamed)) return withChanges(nothingBuilt(), changes, unit);
  await unit.mergeLayers(setup, 'before', changes);
  const settled = await runBuild(setup, streamed, unit.advice);
  if (!settled.built.result.failed) await unit.mergeLayers(setup, 'after', changes);
  return withChanges(settled, changes, unit);
}

/** Adds the files that were copied and removed around a unit's task to the task's own result. */
function withChanges(settled: SettledBuild, changes: FileChanges, { isLayer }: UnitBuild): SettledBuild {
  const { result } = settled.built;
  const own = isLayer ? { ...result, written: [], added: [], changed: [], removed: [] } : result;
  const merged = mergeResults([resultOf({ ...NOTHING_DONE, ...changes }), own]);
  return { ...settled, built: { ...settled.built, result: merged } };
}

const loggerFor = ({ label }: UnitBuild, user: Setup): Logger =>
  label === undefined ? user.log : createLogger(user.config, label);

function setUpUnit(unit: UnitBuild, user: Setup): Setup {
  const config = unit.configure(user.log);
  return {
    config,
    log: loggerFor(unit, user),
    toolchain: config.javaHome === user.config.javaHome ? user.toolchain : createToolchain(config, user.warm),
    warm: user.warm,
    footprint: user.footprint,
  };
}

const nothingBuilt = (): SettledBuild => ({ built: { result: resultOf(NOTHING_DONE), messages: [] } });

function mergeResults(results: readonly Result[]): Result {
  const failed = results.some((result) => result.failed);
  const allOf = (field: 'compiled' | 'restored' | 'written' | 'added' | 'changed' | 'removed'): string[] =>
    unique(results.flatMap((result) => result[field])).sort(byCodeUnit);
  return {
    updated: !failed && results.some((result) => result.updated),
    failed,
    compiled: allOf('compiled'),
    restored: allOf('restored'),
    written: allOf('written'),
    added: allOf('added'),
    changed: allOf('changed'),
    removed: allOf('removed'),
    diagnostics: results.flatMap((result) => result.diagnostics),
  };
}
