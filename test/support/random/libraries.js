import fs from 'node:fs';
import { zipSync } from 'fflate';

/** Laid out as in the scenarios: lib/NAME is built into dist/NAME, or into dist/NAME.jar. */
export const CLASSPATH = ['dist/first', 'dist/middle.jar', 'dist/last'];

/** Marks a source whose class goes missing from its folder. */
export const LOST = '// Its class is deleted after the library is built.';

/** Builds the libraries that hold a changed file. False when one does not compile. */
export async function buildLibraries(p, files, changed, oracle, flags) {
  let compiles = true;
  for (const name of new Set(changed.flatMap((file) => /^lib\/([^/]+)/.exec(file)?.[1] ?? []))) {
    const folder = `dist/${name}`;
    fs.rmSync(p.at(folder), { recursive: true, force: true });
    p.write({ [`${folder}/`]: '' });
    const sources = Object.keys(files).filter((file) => file.startsWith(`lib/${name}/`));
    if (sources.length === 0) continue;
    const args = ['-g', '-parameters', ...flags, '-d', p.at(folder), ...sources.sort().map((file) => p.at(file))];
    if (!(await oracle.compile(args, p.at('library.args'))).startsWith('0')) compiles = false;
    for (const file of sources.filter((source) => files[source].includes(LOST)))
      fs.rmSync(p.at(file.replace('lib', 'dist').replace(/java$/, 'class')), { force: true });
    if (!CLASSPATH.includes(`${folder}.jar`)) continue;
    const entries = p.list(folder).map((file) => [file, p.read(`${folder}/${file}`)]);
    p.write({ [`${folder}.jar`]: zipSync(Object.fromEntries(entries)) });
  }
  return compiles;
}
