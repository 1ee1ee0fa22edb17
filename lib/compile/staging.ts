import { cpSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import type { Job } from '../compilers/invocation.js';
import { mapPaths, pathsIn } from '../compilers/raw-arguments.js';
import { BuildError } from '../system/errors.js';
import { isInside, unique } from '../system/paths.js';
import type { Inputs } from '../survey/inputs/recorder.js';
import { trackWrites } from '../system/track-writes.js';

/** Stand-ins for the output folders: the compiler finds them as a clean build would, and a failure harms nothing. */
export interface Staging {
  readonly job: Omit<Job, 'files'>;
  /** Where classes are written. */
  readonly classes: string;
  /** Where headers are written. */
  readonly headers: string | undefined;
  /** What the compiler has written so far, each with its place in the real folders. */
  outputs(): Map<string, string>;
}

/** `roots` stand in for `destdir` when classes go beside the sources. */
export function createStaging(
  job: Omit<Job, 'files'>,
  roots: readonly string[],
  inputs: Inputs,
  folder: string,
): Staging {
  if (pathsIn(job.compilerargs, '-d').length > 0)
    throw new BuildError('Remove -d from "compilerarg", and set the option "destdir".');
  const destdir = job.destdir ?? roots[0] ?? job.config.basedir;
  const headers = job.nativeheaderdir ?? pathsIn(job.compilerargs, '-h').at(-1);
  const generated = pathsIn(job.compilerargs, '-s');
  const classFolders = job.destdir === undefined ? unique([destdir, ...roots]) : [destdir];
  const standIns = new Map(
    unique([...classFolders, ...generated, headers ?? destdir]).map((real, index) => [
      real,
      path.join(folder, String(index)),
    ]),
  );
  const standIn = (real: string): string => standIns.get(real) ?? real;
  for (const staged of standIns.values()) mkdirSync(staged, { recursive: true });

  // Others' classes stay visible. Their times count, as javac weighs them against sources.
  const visible = unique([...job.classpath, ...pathsIn(job.compilerargs, 'classes')]).filter((entry) =>
    classFolders.includes(entry),
  );
  for (const file of [...Object.keys(inputs.apis), ...Object.keys(inputs.contents)].filter((name) =>
    name.endsWith('.class'),
  )) {
    const real = visible.find((entry) => isInside(file, entry));
    if (real) cpSync(file, standIn(real) + file.slice(real.length), { preserveTimestamps: true, dereference: true });
  }
  const writtenFiles = trackWrites([folder]);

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
    job: {
      ...job,
      destdir: standIn(destdir),
      // With no classpath, javac would take the working directory.
      classpath: job.classpath.length > 0 ? job.classpath.map(forClasses) : [standIn(destdir)],
      sourcepath: job.sourcepath.map(forSources),
      nativeheaderdir: job.nativeheaderdir && standIn(job.nativeheaderdir),
      compilerargs: mapPaths(job.compilerargs, (entry, role) => [byRole[role](entry)]),
    },
    outputs() {
      const written = writtenFiles();
      return new Map(
        [...standIns].flatMap(([real, staged]) =>
          written
            .filter((file) => isInside(file, staged))
            .map((file) => [file, path.join(real, file.slice(staged.length))] as const),
        ),
      );
    },
  };
}
