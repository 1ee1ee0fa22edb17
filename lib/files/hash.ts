import { createHash } from 'node:crypto';

/** Detects change; it is no defence against a forger. */
export const hash = (data: string | Uint8Array): string => createHash('sha1').update(data).digest('base64url');

/** A short name for a value, safe in file names on any system. */
export const keyOf = (value: unknown): string =>
  createHash('sha1').update(JSON.stringify(value)).digest('hex').slice(0, 16);
