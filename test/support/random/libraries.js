import fs from 'node:fs';
import { zipSync } from 'fflate';

/** Laid out as in the scenarios: lib/NAME is built into dist/NAME, or into dist/NAME.jar. */
export const CLASSPATH = ['dist/first', 'dist/middle.jar', 'dist/last'];

/** Marks a source whose class goes missing from its folder. */
export const LOST = '// Its class is deleted after the library is built.';

/** A library with a file of this name has a jar, whose entries are in the order that the file names. */
export const ORDER_FILE = 'entry-order.txt';

export const ORDERS = {
  sorted: (names) => names,
  reversed: (names) => names.toReversed(),
  'by length': (names) => names.toSorted((a, b) => a.length - b.length),
};

/** A library is compiled against the sources in this folder for the classes that it lacks. */
export const STUBS = 'stubs';

/** Builds the libraries that hold a changed file. False when one does not compile. */
export async function buildLibraries(p, files, changed, oracle, flags) {
  let compiles = true;
  for (const name of new Set(changed.flatMap((file) => /^lib\/([^/]+)/.exec(file)?.[1] ?? []))) {
    const folder = `dist/${name}`;
    fs.rmSync(p.at(folder), { recursive: true, force: true });
    p.write({ [`${folder}/`]: '' });
    const sources = Object.keys(files).filter((file) => file.startsWith(`lib/${name}/`) && file.endsWith('.java'));
    const paths = ['-sourcepath', p.at(STUBS), '-implicit:none', '-d', p.at(folder)];
    const args = ['-g', '-parameters', ...flags, ...paths, ...sources.sort().map((file) => p.at(file))];
    if (sources.length > 0 && !(await oracle.compile(args, p.at('library.args'))).startsWith('0')) compiles = false;
    for (const file of sources.filter((source) => files[source].includes(LOST)))
      fs.rmSync(p.at(file.replace('lib', 'dist').replace(/java$/, 'class')), { force: true });
    const order = files[`lib/${name}/${ORDER_FILE}`]?.trim();
    if (!order && !CLASSPATH.includes(`${folder}.jar`)) continue;
    const entries = ORDERS[order ?? 'sorted'](p.list(folder)).map((file) => [file, p.read(`${folder}/${file}`)]);
    p.write({ [`${folder}.jar`]: zipSync({ 'META-INF/': {}, ...Object.fromEntries(entries) }) });
  }
  return compiles;
}
