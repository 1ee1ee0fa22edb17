import type { Task } from '../model/task.js';
import { unique } from '../system/paths.js';
import { pathsIn } from './raw-arguments.js';

/** The folders that the compiler writes into. */
export interface OutputFolders {
  /** The folders for class files. The first is passed as `-d`. There are several only if classes go beside sources. */
  readonly classes: readonly [string, ...string[]];
  /** The folders for generated sources, from `-s`. */
  readonly generated: readonly string[];
  /** The folder for native headers, from `nativeheaderdir` or `-h`. */
  readonly headers: string | undefined;
  readonly all: readonly string[];
}

/** Returns the folders that a task's compiler writes into, according to its options and raw arguments. */
export function outputFolders({ paths, roots, config }: Task): OutputFolders {
  const classFolders = paths.destdir === undefined ? unique(roots.map(({ folder }) => folder)) : [paths.destdir];
  const [first = config.basedir, ...rest] = classFolders;
  const generated = pathsIn(paths.compilerargs, '-s');
  const headers = paths.nativeheaderdir ?? pathsIn(paths.compilerargs, '-h').at(-1);
  const all = unique([first, ...rest, ...generated, headers ?? first]);
  return { classes: [first, ...rest], generated, headers, all };
}
