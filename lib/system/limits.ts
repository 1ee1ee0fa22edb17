const MEBIBYTE = 2 ** 20;

export const MAX_SOURCE_BYTES = 64 * MEBIBYTE;
export const MAX_BRACE_EXPANSIONS = 10_000;
export const MAX_BRACE_GROUPS = 1000;
/** Channel.java holds the same figure. */
export const MAX_REQUEST_BYTES = 64 * MEBIBYTE;
/** For an entry of the build cache. */
export const MAX_ENTRY_BYTES = 200 * MEBIBYTE;
export const MAX_UNPACKED_BYTES = 512 * MEBIBYTE;
export const MAX_ENTRY_FILES = 500_000;
/** For its list of recent builds, unpacked. */
export const MAX_RECENT_BYTES = 16 * MEBIBYTE;

export const mebibytes = (bytes: number): string => `${Math.ceil(bytes / MEBIBYTE)} MiB`;
