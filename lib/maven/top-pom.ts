import { readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { BuildError } from '../system/errors.js';
import { foldersUpFrom } from '../system/paths.js';
import { isDirectory, isFile } from '../system/stat.js';
import { decode } from '../system/text.js';

/** Returns the pom that a path means: the file itself, or the pom.xml in a folder. */
const pomAt = (file: string): string => (isDirectory(file) ? path.join(file, 'pom.xml') : file);

/**
 * Returns the real path of the pom that the option names, or throws if there is no such file. `top` is the outermost pom
 * that has it among its modules, or else itself. Maven must be run on that one, or it does not see the pom's siblings.
 */
export function locatePom(option: string): { pom: string; top: string } {
  const pom = pomAt(option);
  if (!isFile(pom)) throw new BuildError(`The option "pom" names ${pom}, which is not a file.`);
  return { pom: realpathSync.native(pom), top: outermost(pom, []) };
}

/** Returns a pom's outermost aggregator, or the pom itself. `visited` ends the search when poms list each other. */
function outermost(pom: string, visited: readonly string[]): string {
  const chain = [...visited, pom];
  const outer = candidatesFor(pom).find((file) => !chain.includes(file) && isFile(file) && listsModule(file, pom));
  return outer === undefined ? pom : outermost(outer, chain);
}

/** Returns the paths at which a pom's aggregator may be: in the folders above it, and where its `<parent>` points. */
function candidatesFor(pom: string): string[] {
  const folder = path.dirname(pom);
  const above = foldersUpFrom(folder).map((ancestor) => path.join(ancestor, 'pom.xml'));
  const parents = textsOf(pom, 'relativePath').map((name) => pomAt(path.resolve(folder, name)));
  return [...above, ...parents];
}

/**
 * Whether an aggregator may list a pom. Only Maven can decide profiles and expressions, so any possible match counts.
 */
function listsModule(aggregator: string, pom: string): boolean {
  return textsOf(aggregator, 'module|subproject').some((name) => {
    const [start = '', expression] = name.split('${');
    const file = path.resolve(path.dirname(aggregator), start);
    return expression === undefined ? pomAt(file) === pom : pom.startsWith(file);
  });
}

/**
 * Returns the text of a pom's elements whose names match `tags`. It uses no XML parser, as a broken pom must reach
 * Maven, which says what is wrong with it.
 */
function textsOf(pom: string, tags: string): string[] {
  const xml = decode(readFileSync(pom)).replace(/<!--[^]*?-->|<configuration>[^]*?<\/configuration>/g, '');
  return [...xml.matchAll(new RegExp(`<(?:${tags})\\s*>([^<]+)<`, 'g'))]
    .map(([, text = '']) => text.trim().replaceAll('&amp;', '&').replaceAll('\\', '/'))
    .filter(Boolean);
}
