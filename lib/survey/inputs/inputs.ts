import path from 'node:path';
import { outputFolders } from '../../compilers/output-folders.js';
import { absoluteArguments, pathsIn } from '../../compilers/raw-arguments.js';
import { parseOptionsVariable } from '../../formats/argument-file.js';
import { lombokConfigs } from '../../formats/lombok-config.js';
import type { Inputs } from '../../model/inputs.js';
import { filesIn, type Ledger } from '../../model/ledger.js';
import type { Processing } from '../../model/processing.js';
import type { Program } from '../../model/survey.js';
import type { Task } from '../../model/task.js';
import { isInside } from '../../system/paths.js';
import { exists } from '../../system/stat.js';
import { concernRule, namedByOptions } from './resources.js';
import { compilerFiles, hashSettings } from './settings.js';
import { snapshotInputs, type SearchPaths } from './snapshot.js';

/** What an earlier compile has shown about where inputs end. */
export interface InputScope {
  /** The task's own outputs, which are no inputs. */
  readonly outputs: ReadonlySet<string>;
  readonly otherTasks: Ledger;
  readonly implicit: readonly string[];
  /** Something takes part that cannot be followed, and may read what javac itself does not. */
  readonly isUntracked: boolean;
  readonly processing: Processing | undefined;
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
  const { processing, isUntracked } = scope;
  const hasReaders = isUntracked || processing !== undefined;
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
      ...pathsIn(args, 'processors'),
      ...compilerFiles(config),
      ...scope.implicit,
    ],
    outputFolders: hasReaders ? outputFolders(task).all : [],
    concernOf: processing ? concernRule(processing, args, classpath) : () => (isUntracked ? 'resource' : undefined),
    named: hasReaders ? namedByOptions(args, config.basedir) : [],
    lombokConfigs: lombokConfigs(
      isUntracked || processing?.lombok ? sources.map((source) => path.dirname(source.path)) : [],
    ),
    // A package named like the project's folder puts the root above the project, where too much may lie to walk it.
    startIn: (entry) =>
      config.sourcepath === undefined && roots.length === 0 && isInside(config.basedir, entry) ? config.basedir : entry,
    isOwn: (file) => own.has(file) || scope.outputs.has(file),
    everyByte: isUntracked,
  };
}

/** A module source path in a raw argument is a pattern; all below its fixed part is watched. */
function fixedStart(entry: string): string {
  const pattern = entry.search(/[*{]/);
  return pattern < 0 || exists(entry) ? entry : path.dirname(`${entry.slice(0, pattern)}x`);
}
