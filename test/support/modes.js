// A mode is a set of options under which a test is repeated. The default mode, with no options, uses the resident JVM.
import { repeatsModes } from './matrix.js';

const repeated = (modes) => [{}, ...(repeatsModes ? modes : [])];

/** Divides any batch of two sources or more among threads. */
export const THREADED = { jobs: 3, properties: { 'gulpantjavac.bytesPerThread': 1 } };

export const RESIDENT_AND_FORKED = repeated([{ fork: true }]);
export const ALL_MODES = repeated([{ fork: true }, { daemon: true }, THREADED, { buildcache: true }]);

/** Returns a mode's name in the titles of tests and the tags of scenarios. */
export function nameOf(mode) {
  if (mode.fork) return 'forked';
  if (mode.daemon) return 'daemon';
  if (mode.jobs) return 'threaded';
  if (mode.buildcache) return 'build-cache';
  return 'resident';
}
