const MEBIBYTE = 2 ** 20;

export const MAX_SOURCE_BYTES = 64 * MEBIBYTE;
export const MAX_BRACE_EXPANSIONS = 10_000;
export const MAX_BRACE_GROUPS = 1000;
/** Channel.java holds the same figure. */
export const MAX_REQUEST_BYTES = 64 * MEBIBYTE;

export const mebibytes = (bytes: number): string => `${Math.ceil(bytes / MEBIBYTE)} MiB`;
