/** A file as last seen. `settled` is false when a further write could still get the same times. */
export type Stamp<Hash = string> = readonly [size: number, mtime: number, ctime: number, settled: boolean, hash: Hash];

/** Stamps by absolute path. */
export type Stamps = ReadonlyMap<string, Stamp>;

export const mtimeOf = (stamp: Stamp<unknown>): number => stamp[1];
export const ctimeOf = (stamp: Stamp<unknown>): number => stamp[2];
export const hashOf = <Hash>(stamp: Stamp<Hash>): Hash => stamp[4];
