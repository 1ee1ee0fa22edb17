import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Zip } from './zip.js';

/** What a jar's manifest means to javac. */
export interface JarManifest {
  /** The jars and folders that it adds to the classpath. */
  readonly linked: readonly string[];
  readonly isMultiRelease: boolean;
}

export function manifestOf(zip: Zip, jar: string): JarManifest {
  const entry = zip.entries.findLast(({ name }) => name.length === 20 && /^META-INF\/MANIFEST\.MF$/i.test(name));
  const unfolded = (entry ? zip.read(entry).toString('latin1') : '').replace(/(\r\n?|\n) /g, '');
  const text = Buffer.from(unfolded, 'latin1').toString();
  // Sections for single entries follow the first empty line.
  const [main = ''] = text.split(/\r\n\r\n|\n\n|\r\r/);
  const linked = (/^Class-Path: (.*)$/im.exec(text)?.[1] ?? '')
    .split(/\s+/)
    .filter(Boolean)
    .flatMap((name) => {
      try {
        return [path.resolve(fileURLToPath(new URL(name, pathToFileURL(jar))))];
      } catch {
        // javac, too, follows only file URLs.
        return [];
      }
    });
  return { linked, isMultiRelease: jar.endsWith('.jar') && /^Multi-Release: true$/im.test(main) };
}
