import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as fflate from 'fflate';
import { loadPackage } from '../system/load-package.js';

/** The jars and folders that a jar's manifest adds to the classpath. */
export function manifestClassPath(jar: string): string[] {
  const { unzipSync } = loadPackage<typeof fflate>('fflate');
  let manifest: Uint8Array | undefined;
  try {
    [manifest] = Object.values(
      unzipSync(readFileSync(jar), { filter: ({ name }) => /^META-INF\/MANIFEST\.MF$/i.test(name) }),
    );
  } catch {
    // javac will say what is wrong with the jar.
  }
  const unfolded = Buffer.from(manifest ?? [])
    .toString('latin1')
    .replace(/(\r\n?|\n) /g, '');
  const value = /^Class-Path: (.*)$/im.exec(Buffer.from(unfolded, 'latin1').toString())?.[1] ?? '';
  return value
    .split(/\s+/)
    .filter(Boolean)
    .flatMap((entry) => {
      try {
        return [path.resolve(fileURLToPath(new URL(entry, pathToFileURL(jar))))];
      } catch {
        // javac, too, follows only file URLs.
        return [];
      }
    });
}
