// These limits turn an oversized input into a clear error, before it can exhaust the memory.

const MEBIBYTE = 2 ** 20;

/** The largest size of one source file. */
export const MAX_SOURCE_BYTES = 64 * MEBIBYTE;
/** The most paths that the braces in one pattern may expand to. */
export const MAX_BRACE_EXPANSIONS = 10_000;
/** The most brace groups that one pattern may have. */
export const MAX_BRACE_GROUPS = 1000;
/** The largest size of a request to the worker. Channel.java has the same limit. */
export const MAX_REQUEST_BYTES = 64 * MEBIBYTE;
/** The largest size of a build cache entry while it is packed. */
export const MAX_ENTRY_BYTES = 200 * MEBIBYTE;
/** The largest size of a build cache entry once it is unpacked. */
export const MAX_UNPACKED_BYTES = 512 * MEBIBYTE;
/** The most files that a build cache entry may hold. */
export const MAX_ENTRY_FILES = 500_000;
/** The largest size of the build cache's list of recent builds once it is unpacked. */
export const MAX_RECENT_BYTES = 16 * MEBIBYTE;

/** Formats a size for a message, rounded up to whole mebibytes. */
export const mebibytes = (bytes: number): string => `${Math.ceil(bytes / MEBIBYTE)} MiB`;
