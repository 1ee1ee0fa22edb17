import { cpSync, mkdirSync, mkdtempSync } from 'node:fs';
import path from 'node:path';
import type { Invocation } from '../compilers/invocation.js';
import { mapPaths, pathsIn } from '../compilers/raw-arguments.js';
import { BuildError } from '../system/errors.js';
import { isInside, unique } from '../system/paths.js';
import type { Inputs } from '../model/inputs.js';
import { trackWrites } from '../system/track-writes.js';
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
}

export function createStaging({ task, invocation: run }: Workspace, inputs: Inputs): Staging {
  const folder = mkdtempSync(path.join(run.scratch, 'staging-'));
  // Without a destdir, classes go beside the sources.
  const roots = task.roots.map((root) => root.folder);
  if (pathsIn(run.compilerargs, '-d').length > 0)
    throw new BuildError('Remove -d from "compilerarg", and set the option "destdir".');
  const destdir = run.destdir ?? roots[0] ?? run.config.basedir;
  const headers = run.nativeheaderdir ?? pathsIn(run.compilerargs, '-h').at(-1);
  const generated = pathsIn(run.compilerargs, '-s');
  const classFolders = run.destdir === undefined ? unique([destdir, ...roots]) : [destdir];
  const standIns = new Map(
    unique([...classFolders, ...generated, headers ?? destdir]).map((real, index) => [
      real,
      path.join(folder, String(index)),
    ]),
  );
  const standIn = (real: string): string => standIns.get(real) ?? real;
  for (const staged of standIns.values()) mkdirSync(staged, { recursive: true });

  // Others' classes stay visible. Their times count, as javac weighs them against sources.
  const visible = unique([...run.classpath, ...pathsIn(run.compilerargs, 'classes')]).filter((entry) =>
    classFolders.includes(entry),
  );
  for (const file of [...Object.keys(inputs.abis), ...Object.keys(inputs.contents)].filter((name) =>
    name.endsWith('.class'),
  )) {
    const real = visible.find((entry) => isInside(file, entry));
    if (real) cpSync(file, standIn(real) + file.slice(real.length), { preserveTimestamps: true, dereference: true });
  }

  const forClasses = (entry: string): string => (classFolders.includes(entry) ? standIn(entry) : entry);
  // What was generated last time must not be found as a source.
  const forSources = (entry: string): string => (generated.includes(entry) ? standIn(entry) : entry);
  const byRole = {
    classes: forClasses,
    sources: forSources,
    other: String,
    '-d': standIn,
    '-s': standIn,
    '-h': standIn,
  };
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
    written: trackWrites([folder]),
    destinationOf(file) {
      for (const [real, staged] of standIns)
        if (isInside(file, staged)) return path.join(real, file.slice(staged.length));
      return undefined;
    },
  };
}
