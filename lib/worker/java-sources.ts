import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { hash, keyOf } from '../system/hash.js';

let cached: { files: string[]; key: string } | undefined;

/** The worker's sources, and a key that changes with any of them. */
export function workerSources(): { files: string[]; key: string } {
  if (cached) return cached;
  const folder = path.join(import.meta.filename, '..', 'java');
  const files = readdirSync(folder)
    .sort()
    .map((name) => path.join(folder, name));
  return (cached = { files, key: keyOf(files.map((file) => hash(readFileSync(file)))) });
}
