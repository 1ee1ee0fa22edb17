import fs from 'node:fs';
import path from 'node:path';
import { buildLibrary } from '../library.js';

/** Builds the processor whose source lies in this folder, and returns its jar. Its package is its name in lower case. */
export function buildProcessor(p, { name, isIncremental }) {
  const home = name.toLowerCase();
  p.write({
    [`lib/${home}/${home}/${name}.java`]: fs.readFileSync(path.join(import.meta.dirname, `${name}.java`)),
    [`lib/${home}/META-INF/services/javax.annotation.processing.Processor`]: `${home}.${name}`,
  });
  if (isIncremental)
    p.write({ [`lib/${home}/META-INF/gradle/incremental.annotation.processors`]: `${home}.${name},isolating` });
  buildLibrary(p, home);
  return p.at(`dist/${home}.jar`);
}
