import { constants, copyFileSync, mkdirSync, mkdtempSync, statSync, utimesSync } from 'node:fs';
import path from 'node:path';
import type { Invocation } from '../compilers/invocation.js';
import { mapPaths, pathsIn } from '../compilers/raw-arguments.js';
import { outputFolders } from '../compilers/output-folders.js';
import { runsProcessors, type Plan } from '../model/plan.js';
import { mapMessage, type Message } from '../model/result.js';
import { pathsOf } from '../model/source.js';
import type { Ownership, PreviousOutputs } from '../model/survey.js';
import { BuildError, errorCode } from '../system/errors.js';
import { isInside } from '../system/paths.js';
import type { Inputs } from '../model/inputs.js';
import { trackWrites } from '../system/track-writes.js';
import { outsideCache, walk } from '../system/walk.js';
import type { Workspace } from './invoke.js';

/** Stand-ins for the output folders: the compiler finds them as a clean build would, and a failure harms nothing. */
export interface Staging {
  readonly invocation: Omit<Invocation, 'files'>;
  /** Where classes are written. */
  readonly classes: string;
  /** Where headers are written. */
  readonly headers: string | undefined;
  /** What the compiler has written so far. */
  written(): string[];
  /** A staged file's place in the real folders; undefined when it lies outside the stand-ins. */
  destinationOf(file: string): string | undefined;
  /** A message about a generated source names the place where that goes. */
  withRealPaths(message: Message): Message;
}

/** What compiling a batch needs to know of the output folders. */
export interface OutputView {
  readonly inputs: Pick<Inputs, 'abis' | 'contents'>;
  readonly ownership: Pick<Ownership, 'hidden' | 'originals'>;
  readonly previousOutputs: PreviousOutputs;
}

export function createStaging(workspace: Workspace, plan: Plan, view: OutputView): Staging {
  const { task, invocation: run } = workspace;
  if (pathsIn(run.compilerargs, '-d').length > 0)
    throw new BuildError('Remove -d from "compilerarg", and set the option "destdir".');
  const folder = mkdtempSync(path.join(run.scratch, 'staging-'));
  const { classes: classFolders, generated, headers, all } = outputFolders(task);
  const [destdir] = classFolders;
  const standIns = new Map(all.map((real, index) => [real, path.join(folder, String(index))]));
  const standIn = (real: string): string => standIns.get(real) ?? real;
  for (const [real, staged] of standIns) {
    mkdirSync(staged);
    for (const [file, from] of othersFilesIn(real, workspace, plan, view))
      copyInto(path.join(staged, file.slice(real.length)), from);
  }

  const forClasses = (entry: string): string => (classFolders.includes(entry) ? standIn(entry) : entry);
  // What was generated last time must not be found as a source.
  const forSources = (entry: string): string => (generated.includes(entry) ? standIn(entry) : entry);
  const byRole = {
    classes: forClasses,
    sources: forSources,
    processors: forClasses,
    other: String,
    '-d': standIn,
    '-s': standIn,
    '-h': standIn,
  };
  const realPaths = (text: string): string =>
    [...standIns].reduce((result, [real, staged]) => result.replaceAll(staged + path.sep, () => real + path.sep), text);
  const findWrites = trackWrites([folder]);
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
      for (const [real, staged] of standIns)
        if (isInside(file, staged)) return path.join(real, file.slice(staged.length));
      return undefined;
    },
    withRealPaths: (message) => mapMessage(message, realPaths),
  };
}

/**
 * The files that a clean build would find in an output folder, each with the place to copy it from. Unless processors
 * may run, only the files that javac itself may read are needed.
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
  return [
    ...files
      .filter((file) => !ownership.hidden.has(file) && !listed.has(file))
      .map((file): [string, string] => [file, file]),
    ...[...ownership.originals].filter(([file]) => isInside(file, folder)),
  ];
}

/** The copy keeps its time, as javac weighs a class against its source by that. */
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
