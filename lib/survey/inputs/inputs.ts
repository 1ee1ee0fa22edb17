import path from 'node:path';
import { absoluteArguments, pathsIn } from '../../compilers/raw-arguments.js';
import { parseArgumentFile } from '../../formats/argument-file.js';
import { lombokFiles } from '../../formats/lombok-config.js';
import type { Inputs } from '../../model/inputs.js';
import type { Source } from '../../model/source.js';
import type { Program } from '../../model/survey.js';
import type { Task } from '../../model/task.js';
import type { Config } from '../../options/config.js';
import { isInside, unique } from '../../system/paths.js';
import { exists, isFile } from '../../system/stat.js';
import { compilerFiles, hashSettings } from './settings.js';
import { snapshotInputs, type SearchPaths } from './snapshot.js';

/** What an earlier compile has shown about where inputs end. */
export interface InputScope {
  /** The task's own outputs, which are no inputs. */
  readonly outputs: readonly string[];
  readonly implicit: readonly string[];
  /** A processor or plugin takes part, and may read what javac itself does not. */
  readonly isUntracked: boolean;
}

/** Stamps all that the compiler may read besides the task's sources. */
export async function surveyInputs(
  task: Task,
  program: Program,
  scope: InputScope,
  previous: Inputs | undefined,
): Promise<Inputs> {
  const args = [
    ...absoluteArguments(parseArgumentFile(process.env.JDK_JAVAC_OPTIONS ?? ''), task.config.basedir),
    ...task.paths.compilerargs,
  ];
  return snapshotInputs(searchPaths(task, program, scope, args), await hashSettings(task, args), previous);
}

function searchPaths(
  task: Task,
  { sources, sourcepath }: Program,
  scope: InputScope,
  args: readonly string[],
): SearchPaths {
  const { config, paths, roots, store } = task;
  const own = new Set([...sources.map((source) => source.path), ...scope.outputs, config.cachedir, store.destdir]);
  const classpath = [...paths.classpath, ...pathsIn(args, 'classes')];
  // Below a multi-module destdir, a path does not spell a class name.
  const moduleOutput = config.modulesourcepath.length > 0 ? classpath.filter((entry) => entry === store.destdir) : [];
  const moduleRoots = roots.flatMap(({ folder, module }) => (module === undefined ? [] : [folder]));
  return {
    classpath: classpath.filter((entry) => !moduleOutput.includes(entry)),
    sourcepath: [...sourcepath, ...moduleRoots, ...pathsIn(args, 'sources')],
    others: [
      ...[moduleOutput, paths.bootclasspath, paths.extdirs, paths.modulepath, paths.upgrademodulepath].flat(),
      ...pathsIn(args, 'other').map(fixedStart),
      ...compilerFiles(config),
      ...scope.implicit,
      ...(scope.isUntracked ? sideFiles(args, sources, config) : []),
    ],
    destdir: store.destdir,
    // A package named like the project's folder puts the root above the project, where too much may lie to walk it.
    startIn: (entry) =>
      config.sourcepath === undefined && roots.length === 0 && isInside(config.basedir, entry) ? config.basedir : entry,
    isOwn: (file) => own.has(file),
    everyByte: scope.isUntracked,
  };
}

/** Files that processors read without javac's help: Lombok's settings, and any that an -A option names. */
function sideFiles(args: readonly string[], sources: readonly Source[], { basedir }: Config): string[] {
  const named = args
    .flatMap((argument) => /^-A[^=]+=(.+)$/.exec(argument)?.[1] ?? [])
    .map((value) => path.resolve(basedir, value));
  return [...named.filter(isFile), ...lombokFiles(unique(sources.map((source) => path.dirname(source.path))))];
}

/** A module source path in a raw argument is a pattern; all below its fixed part is watched. */
function fixedStart(entry: string): string {
  const pattern = entry.search(/[*{]/);
  return pattern < 0 || exists(entry) ? entry : path.dirname(`${entry.slice(0, pattern)}x`);
}
