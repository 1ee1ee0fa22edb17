import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { readZipEntry } from './zip.js';

/** The jars and folders that a jar's manifest adds to the classpath. */
export function manifestClassPath(jar: string): string[] {
  let manifest: Buffer | undefined;
  try {
    manifest = readZipEntry(jar, /^META-INF\/MANIFEST\.MF$/i);
  } catch {
    // javac will say what is wrong with the jar.
  }
  const unfolded = (manifest?.toString('latin1') ?? '').replace(/(\r\n?|\n) /g, '');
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
