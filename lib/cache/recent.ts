import { hash } from '../system/hash.js';
import { MAX_RECENT_BYTES } from '../system/limits.js';
import { pack, parseJson, unpack } from './entry.js';
import type { SourceHashes } from './keys.js';
import { RECENT, type RecentBuild } from './schema.js';

// A server cannot be asked what it holds. So each task keeps a list of its last builds under a key of its own, newest
// first, and packed like an entry. Of two builds that update it at once one may go unlisted, which costs only near misses.

const MAX_BUILDS = 16;
const SAMPLE_SIZE = 128;

const marksOf = (sources: SourceHashes): string[] => sources.map((source) => hash(source.join('\0')).slice(0, 8));

/** The lowest marks are a fair sample of a build's sources, however many it has. */
export const sampleOf = (sources: SourceHashes): Pick<RecentBuild, 'sourceCount' | 'sample'> => ({
  sourceCount: sources.length,
  sample: marksOf(sources).sort().slice(0, SAMPLE_SIZE),
});

export const decodeRecent = (bytes: Buffer): RecentBuild[] => parseJson(unpack(bytes, MAX_RECENT_BYTES), RECENT);

export function encodeRecent(newest: RecentBuild, earlier: readonly RecentBuild[]): Buffer {
  const builds = [newest, ...earlier.filter(({ key }) => key !== newest.key)].slice(0, MAX_BUILDS);
  return pack([Buffer.from(JSON.stringify(builds))]);
}

/** A recent build, and about how many of today's sources it lacks. */
export interface Candidate extends RecentBuild {
  readonly lacking: number;
}

/** Of equally near builds, the one with the fewest other sources, and then the newest. */
export function nearest(builds: readonly RecentBuild[], sources: SourceHashes): Candidate | undefined {
  const marks = new Set(builds.length > 0 ? marksOf(sources) : []);
  const rated = builds.map((build) => {
    const share = build.sample.filter((mark) => marks.has(mark)).length / (build.sample.length || 1);
    const common = Math.min(sources.length, share * build.sourceCount);
    return { ...build, lacking: sources.length - common, extra: build.sourceCount - common };
  });
  return rated.sort((a, b) => a.lacking - b.lacking || a.extra - b.extra)[0];
}
