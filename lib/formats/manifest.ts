import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as fflate from 'fflate';

/** The jars and folders that a jar's manifest adds to the classpath. */
export function manifestClassPath(jar: string): string[] {
  const { unzipSync } = createRequire(import.meta.filename)('fflate') as typeof fflate;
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
