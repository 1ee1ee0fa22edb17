// A forked javac starts a JVM for each compile, so tests are repeated forked and through the daemon only with
// ALL_MODES set, as in CI.
const repeated = (modes) => [{}, ...(process.env.ALL_MODES ? modes : [])];

export const RESIDENT_AND_FORKED = repeated([{ fork: true }]);
export const ALL_MODES = repeated([{ fork: true }, { daemon: true }]);

/** Divides any batch of two sources or more among threads. */
export const THREADED = { jobs: 3, properties: { 'gulpantjavac.bytesPerThread': 1 } };
