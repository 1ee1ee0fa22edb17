import { hash as digest } from 'node:crypto';

/** Detects change; it is no defence against a forger. */
export const hash = (data: string | Uint8Array): string => digest('sha1', data, 'base64url');

/** A short name for a value, safe in file names on any system. */
export const keyOf = (value: unknown): string => digest('sha1', JSON.stringify(value)).slice(0, 16);
