import { constants, copyFileSync, mkdirSync, mkdtempSync, statSync, utimesSync } from 'node:fs';
import path from 'node:path';
import type { Invocation } from '../compilers/invocation.js';
import { mapPaths, pathsIn } from '../compilers/raw-arguments.js';
import { outputFolders } from '../compilers/output-folders.js';
import { forwardConfig, LOMBOK_CONFIG } from '../formats/lombok-config.js';
import type { StagedFile } from '../model/compilation.js';
import { runsProcessors, type Plan } from '../model/plan.js';
import { mapMessage, type Message } from '../model/result.js';
import { pathsOf, type Source } from '../model/source.js';
import type { History, Ownership, PreviousOutputs } from '../model/survey.js';
import { BuildError, errorCode } from '../system/errors.js';
import { isInside } from '../system/paths.js';
import { realPathOf } from '../system/real-path.js';
import type { Inputs } from '../model/inputs.js';
import { trackWrites } from '../system/track-writes.js';
import { outsideCache, walk } from '../system/walk.js';
import type { Workspace } from './invoke.js';
import { Mirror } from './mirror.js';
import { mayRunOtherCode } from './other-code.js';
import { pathRestorer, restorePathsIn } from './staged-paths.js';

/** Matches the files that javac itself may read from a folder. */
const JAVAC_FILE = /\.(class|java|jar|zip|jmod)$/i;

/**
 * Temporary stand-ins for the output folders. The compiler finds in them what it would find in a clean build, and a
 * failure leaves the real folders unharmed.
 */
export interface Staging {
  readonly invocation: Omit<Invocation, 'files'>;
  /** The stand-in into which classes are written. */
  readonly classes: string;
  /** The stand-in into which native headers are written, if any are. */
  readonly headers: string | undefined;
  /** Returns the files that the compiler has written so far. */
  written(): string[];
  /** Returns a staged file's path in the real folders, or undefined if the file lies outside the stand-ins. */
  destinationOf(file: string): string | undefined;
  /**
   * Returns the message with real paths for staged ones, so that it names a generated source as the user will find it.
   */
  withRealPaths(message: Message): Message;
  /** Puts what processors wrote beside the stand-ins in its real place, and returns warnings. */
  deliverOtherFiles(): Message[];
  /** Puts real paths for staged ones in the outputs of processors, and returns warnings. */
  restorePathsIn(files: readonly StagedFile[]): Message[];
}

/** A batch that the compiler has run on, with the staging folder that holds what it wrote. */
export interface StagedBatch extends Workspace {
  readonly compiled: readonly Source[];
  readonly staging: Staging;
}

/** What compiling a batch needs to know of the output folders. */
export interface OutputView {
  readonly inputs: Pick<Inputs, 'abis' | 'contents' | 'jars' | 'files'>;
  readonly ownership: Pick<Ownership, 'hidden' | 'originals'>;
  readonly previousOutputs: PreviousOutputs;
  /** A full build needs no history. */
  readonly history?: History;
}

/** Creates the stand-ins, fills them with the files that others wrote, and points the compiler's arguments at them. */
export function createStaging(workspace: Workspace, plan: Plan, view: OutputView): Staging {
  const { task, invocation: run } = workspace;
  if (pathsIn(run.compilerargs, '-d').length > 0)
    throw new BuildError('Remove -d from "compilerarg", and set the option "destdir".');
  const folder = mkdtempSync(path.join(run.scratch, 'staging-'));
  const { classes: classFolders, generated, headers, all } = outputFolders(task);
  const [destdir] = classFolders;
  // A full build cannot go by the previous one's processors.
  const runsOtherCode = plan.kind === 'full' ? mayRunOtherCode(task, view.inputs) : runsProcessors(plan);
  const mirror = runsOtherCode ? new Mirror(task, all, folder) : undefined;
  const standIns = new Map(
    all.map((real, index) => [real, mirror?.placeOf(realPathOf(real)) ?? path.join(folder, String(index))]),
  );
  const standIn = (real: string): string => standIns.get(real) ?? real;
  for (const [real, staged] of standIns) {
    mkdirSync(staged, { recursive: true });
    for (const [file, from] of othersFilesIn(real, workspace, plan, view)) {
      const target = path.join(staged, file.slice(real.length));
      // Where javac is alone, a front end's assets need no copy.
      if (plan.kind === 'full' && !runsOtherCode && !JAVAC_FILE.test(file)) continue;
      if (path.basename(from) === LOMBOK_CONFIG) forwardConfig(from, path.dirname(target));
      else copyInto(target, from);
    }
  }

  const forClasses = (entry: string): string => (classFolders.includes(entry) ? standIn(entry) : entry);
  // javac must not find the sources that the previous build generated.
  const forSources = (entry: string): string => (generated.includes(entry) ? standIn(entry) : entry);
  const byRole = {
    classes: forClasses,
    sources: forSources,
    processors: forClasses,
    other: (entry: string) => entry,
    '-d': standIn,
    '-s': standIn,
    '-h': standIn,
  };
  const restorer = (nameOf: (real: string) => string): ((text: string) => string) => {
    const outputs = [...standIns].map(([real, staged]): [string, string] => [staged, nameOf(real)]);
    return pathRestorer(folder, new Map([...(mirror?.folders ?? []), ...outputs]));
  };
  const realPaths = restorer((real) => real);
  // Only the stand-ins are walked, as the links around them lead to the user's files.
  const findWrites = trackWrites([...standIns.values()]);
  const innermostFirst = [...standIns].sort(([, a], [, b]) => b.length - a.length);
  return {
    classes: standIn(destdir),
    headers: headers && standIn(headers),
    invocation: {
      ...run,
      destdir: standIn(destdir),
      // With no classpath, javac would take the working directory.
      classpath: run.classpath.length > 0 ? run.classpath.map(forClasses) : [standIn(destdir)],
      sourcepath: run.sourcepath.map(forSources),
      nativeheaderdir: run.nativeheaderdir && standIn(run.nativeheaderdir),
      compilerargs: mapPaths(run.compilerargs, (entry, role) => [byRole[role](entry)]),
    },
    written: () => [...findWrites().keys()],
    destinationOf(file) {
      for (const [real, staged] of innermostFirst)
        if (isInside(file, staged)) return path.join(real, file.slice(staged.length));
      return undefined;
    },
    withRealPaths: (message) => mapMessage(message, realPaths),
    deliverOtherFiles: () => mirror?.deliver() ?? [],
    restorePathsIn: (files) => (mirror ? restorePathsIn(files, folder, restorer(realPathOf)) : []),
  };
}

/**
 * Returns the files that a clean build would find in an output folder, each with the path to copy it from. Unless
 * processors may run, only the files that javac itself may read are needed.
 */
function othersFilesIn(
  folder: string,
  { task, sources }: Workspace,
  plan: Plan,
  { inputs, ownership }: OutputView,
): [file: string, from: string][] {
  const listed = pathsOf(sources);
  const files = runsProcessors(plan)
    ? walk(folder, { enter: outsideCache(task.config.cachedir) })
    : [...Object.keys(inputs.abis), ...Object.keys(inputs.contents)].filter((file) => isInside(file, folder));
  const others = files.filter((file) => !ownership.hidden.has(file) && !listed.has(file));
  const originals = [...ownership.originals].filter(([file]) => isInside(file, folder));
  return [...others.map((file): [string, string] => [file, file]), ...originals];
}

/** Copies a file with its times, as javac chooses between a class and its source by which is newer. */
function copyInto(target: string, from: string): void {
  try {
    const { atime, mtimeMs } = statSync(from);
    mkdirSync(path.dirname(target), { recursive: true });
    copyFileSync(from, target, constants.COPYFILE_FICLONE);
    utimesSync(target, atime, mtimeMs / 1000);
  } catch (error) {
    // A bundler may have replaced its files since they were listed, and javac does without what it may not read.
    if (!['ENOENT', 'EACCES'].includes(errorCode(error) ?? '')) throw error;
  }
}
