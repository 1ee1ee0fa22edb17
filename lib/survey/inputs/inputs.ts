import { existsSync } from 'node:fs';
import path from 'node:path';
import { outputFolders } from '../../compilers/output-folders.js';
import { absoluteArguments, pathsIn } from '../../compilers/raw-arguments.js';
import { parseOptionsVariable } from '../../formats/argument-file.js';
import { lombokFiles } from '../../formats/lombok-config.js';
import type { Inputs } from '../../model/inputs.js';
import { filesIn, type Ledger } from '../../model/ledger.js';
import type { Source } from '../../model/source.js';
import type { Program } from '../../model/survey.js';
import type { Task } from '../../model/task.js';
import type { Config } from '../../options/config.js';
import { splitPath } from '../../options/path-syntax.js';
import { isInside, unique } from '../../system/paths.js';
import { exists } from '../../system/stat.js';
import { concernOf } from './resources.js';
import { compilerFiles, hashSettings } from './settings.js';
import { snapshotInputs, type SearchPaths } from './snapshot.js';

/** What an earlier compile has shown about where inputs end. */
export interface InputScope {
  /** The task's own outputs, which are no inputs. */
  readonly outputs: ReadonlySet<string>;
  readonly otherTasks: Ledger;
  readonly implicit: readonly string[];
  /** A processor or plugin takes part, and may read what javac itself does not. */
  readonly isUntracked: boolean;
  /** The files in the output folders that processors asked for; undefined when that is unknown. */
  readonly requested: readonly string[] | undefined;
}

/** Stamps all that the compiler may read besides the task's sources. */
export async function surveyInputs(
  task: Task,
  program: Program,
  scope: InputScope,
  previous: Inputs | undefined,
): Promise<Inputs> {
  const args = [
    ...absoluteArguments(parseOptionsVariable(process.env.JDK_JAVAC_OPTIONS ?? ''), task.config),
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
  // Other tasks' generated sources count through their classes. Dates in them would have the tasks rebuild each other.
  const generated = filesIn(scope.otherTasks.filter(({ kind }) => kind === 'shared')).filter((file) =>
    file.endsWith('.java'),
  );
  const own = new Set([...generated, ...sources.map((source) => source.path), config.cachedir, store.destdir]);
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
    outputFolders: outputFolders(task).all,
    concernOf: (file) => concernOf(file, scope.requested),
    // A package named like the project's folder puts the root above the project, where too much may lie to walk it.
    startIn: (entry) =>
      config.sourcepath === undefined && roots.length === 0 && isInside(config.basedir, entry) ? config.basedir : entry,
    isOwn: (file) => own.has(file) || scope.outputs.has(file),
    everyByte: scope.isUntracked,
  };
}

/** What processors read without javac's help: Lombok's settings, and the files and folders that -A options name. */
function sideFiles(args: readonly string[], sources: readonly Source[], { basedir }: Config): string[] {
  const named = args
    .flatMap((argument) => /^-A[^=]+=(.+)$/.exec(argument)?.[1] ?? [])
    .flatMap((value) => [value, ...value.split(',').flatMap((item) => splitPath(item))])
    // A forked javac runs in basedir, and the resident one in this process's working directory.
    .flatMap((value) => [path.resolve(basedir, value), path.resolve(value)])
    // A value such as "/" is more likely part of a URL than a folder above the project.
    .filter((file) => file === basedir || !isInside(basedir, file));
  return [
    ...unique(named).filter(existsSync),
    ...lombokFiles(unique(sources.map((source) => path.dirname(source.path)))),
  ];
}

/** A module source path in a raw argument is a pattern; all below its fixed part is watched. */
function fixedStart(entry: string): string {
  const pattern = entry.search(/[*{]/);
  return pattern < 0 || exists(entry) ? entry : path.dirname(`${entry.slice(0, pattern)}x`);
}
