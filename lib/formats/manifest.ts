import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Zip } from './zip.js';

/** The parts of a jar's manifest that matter to javac. */
export interface JarManifest {
  /** The jars and folders that the manifest's Class-Path adds to the classpath. */
  readonly linked: readonly string[];
  readonly isMultiRelease: boolean;
}

const MANIFEST = 'META-INF/MANIFEST.MF';
const MANIFEST_IN_ANY_CASE = /^META-INF\/MANIFEST\.MF$/i;

/** Reads the manifest of an open jar, whose path is `jar`. A missing manifest counts as an empty one. */
export function manifestOf(zip: Zip, jar: string): JarManifest {
  // Comparing lengths first spares nearly every entry the slower test.
  const entry = zip.entries.findLast(({ name }) => name.length === MANIFEST.length && MANIFEST_IN_ANY_CASE.test(name));
  // Continuation lines are joined before decoding, because a line can break in the middle of a UTF-8 character.
  const unfolded = (entry ? zip.read(entry).toString('latin1') : '').replace(/(\r\n?|\n) /g, '');
  const text = Buffer.from(unfolded, 'latin1').toString();
  // The main section ends at the first empty line. Sections for single entries follow it.
  const [mainSection = ''] = text.split(/\r\n\r\n|\n\n|\r\r/);
  const urls = (/^Class-Path: (.*)$/im.exec(text)?.[1] ?? '').split(/\s+/).filter(Boolean);
  const linked = urls.flatMap((url) => {
    try {
      return [path.resolve(fileURLToPath(new URL(url, pathToFileURL(jar))))];
    } catch {
      // Anything but a file URL is ignored, as javac ignores it too.
      return [];
    }
  });
  return { linked, isMultiRelease: jar.endsWith('.jar') && /^Multi-Release: true$/im.test(mainSection) };
}
