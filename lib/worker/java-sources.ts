import { readFileSync } from 'node:fs';
import path from 'node:path';
import { hash, keyOf } from '../system/hash.js';
import { walk } from '../system/walk.js';

let cached: { files: string[]; key: string } | undefined;

/** The worker's sources, and a key that changes with any of them. */
export function workerSources(): { files: string[]; key: string } {
  if (cached) return cached;
  const folder = path.join(import.meta.filename, '..', 'java');
  const files = walk(folder).sort();
  return (cached = { files, key: keyOf(files.map((file) => hash(readFileSync(file)))) });
}
