import type { Task } from '../model/task.js';
import { unique } from '../system/paths.js';
import { pathsIn } from './raw-arguments.js';

/** The folders that the compiler writes into. */
export interface OutputFolders {
  /** The first is given as -d. There are several only when classes go beside the sources. */
  readonly classes: readonly [string, ...string[]];
  readonly generated: readonly string[];
  readonly headers: string | undefined;
  readonly all: readonly string[];
}

export function outputFolders({ paths, roots, config }: Task): OutputFolders {
  const [first = config.basedir, ...rest] =
    paths.destdir === undefined ? unique(roots.map(({ folder }) => folder)) : [paths.destdir];
  const generated = pathsIn(paths.compilerargs, '-s');
  const headers = paths.nativeheaderdir ?? pathsIn(paths.compilerargs, '-h').at(-1);
  return {
    classes: [first, ...rest],
    generated,
    headers,
    all: unique([first, ...rest, ...generated, headers ?? first]),
  };
}
