import fs from 'node:fs';
import path from 'node:path';
import { buildLibrary } from '../library.js';

/** Builds Mirror.java as a processor that calls itself incremental, and returns its jar. */
export function buildMirror(p) {
  p.write({
    'lib/mirror/mirror/Mirror.java': fs.readFileSync(path.join(import.meta.dirname, 'Mirror.java')),
    'lib/mirror/META-INF/services/javax.annotation.processing.Processor': 'mirror.Mirror',
    'lib/mirror/META-INF/gradle/incremental.annotation.processors': 'mirror.Mirror,isolating',
  });
  buildLibrary(p, 'mirror');
  return p.at('dist/mirror.jar');
}

/** Sources that point the processor at two of these files' classes, and that use what it generates. */
export function mirrorSources(files, random) {
  const classes = Object.keys(files).flatMap(
    (file) => /^src\/([\w/]+)\.java$/.exec(file)?.[1].replaceAll('/', '.') ?? [],
  );
  const chosen = classes.length > 0 ? [random.pick(classes), random.pick(classes)] : [];
  return {
    'src/mirrored/Origin.java': `package mirrored; @mirror.Mirror.Of({ ${chosen.map((name) => `"${name}"`)} }) class Origin {}`,
    'src/mirrored/Viewer.java': 'package mirrored; class Viewer { int hash() { return Image.HASH; } }',
  };
}
