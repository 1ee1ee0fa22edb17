import type { Processing } from '../model/processing.js';
import { hash } from '../system/hash.js';
import { MAX_RECENT_BYTES } from '../system/limits.js';
import { pack, parseJson, unpack } from './entry.js';
import type { SourceHashes } from './keys.js';
import { RECENT, type RecentBuild } from './schema.js';

// A server cannot be asked what it holds. So each task keeps a list of its recent builds under a key of its own, newest
// first, and packed like an entry. If two builds update the list at once, one may go unlisted. That build can then
// still be found by its key, but not as a similar build.

const MAX_BUILDS = 16;
const SAMPLE_SIZE = 128;

const shortHashesOf = (sources: SourceHashes): string[] => sources.map((source) => hash(source.join('\0')).slice(0, 8));

/** Returns a sample of a build's sources. The lowest hashes are a fair sample, however many sources there are. */
export const sampleOf = (sources: SourceHashes): Pick<RecentBuild, 'sourceCount' | 'sample'> => ({
  sourceCount: sources.length,
  sample: shortHashesOf(sources).sort().slice(0, SAMPLE_SIZE),
});

/** Leaves out the files of each processor. They do not bear on a build's inputs, and would make the list many times larger. */
export const withoutOutputs = (processing: Processing): Processing => ({
  ...processing,
  processors: processing.processors.map((processor) => ({ ...processor, outputs: [], resources: [] })),
});

/** Parses a list of recent builds. Throws if it is damaged. */
export const decodeRecent = (bytes: Buffer): RecentBuild[] => parseJson(unpack(bytes, MAX_RECENT_BYTES), RECENT);

/** Returns the bytes of a list of recent builds with `newest` at its front. The oldest builds drop out. */
export function encodeRecent(newest: RecentBuild, earlier: readonly RecentBuild[]): Buffer {
  const builds = [newest, ...earlier.filter(({ key }) => key !== newest.key)].slice(0, MAX_BUILDS);
  return pack([Buffer.from(JSON.stringify(builds))]);
}

/** A recent build, with an estimate of how many of the current sources it lacks. */
export interface Candidate extends RecentBuild {
  readonly missingSources: number;
}

/** Returns the build that lacks the fewest sources. A tie goes to the fewest other sources, and then to the newest. */
export function nearest(builds: readonly RecentBuild[], sources: SourceHashes): Candidate | undefined {
  const shortHashes = new Set(builds.length > 0 ? shortHashesOf(sources) : []);
  const rated = builds.map((build) => {
    const fraction = build.sample.filter((shortHash) => shortHashes.has(shortHash)).length / (build.sample.length || 1);
    const common = Math.min(sources.length, fraction * build.sourceCount);
    return { ...build, missingSources: sources.length - common, extraSources: build.sourceCount - common };
  });
  return rated.sort((a, b) => a.missingSources - b.missingSources || a.extraSources - b.extraSources)[0];
}
