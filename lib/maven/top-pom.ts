import { readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { BuildError } from '../system/errors.js';
import { foldersUpFrom } from '../system/paths.js';
import { isDirectory, isFile } from '../system/stat.js';
import { decode } from '../system/text.js';

/** Where a pom stands among others. */
export interface Location {
  /** The real path of the pom that the option names. */
  readonly pom: string;
  /** The outermost pom that has it among its modules, or itself. Only from there does Maven see its siblings. */
  readonly top: string;
}

const pomAt = (file: string): string => (isDirectory(file) ? path.join(file, 'pom.xml') : file);

/** Looks for aggregators in the folders above, and where `<parent>` points. */
export function locatePom(option: string): Location {
  const given = pomAt(option);
  if (!isFile(given)) throw new BuildError(`The option "pom" names ${given}, which is not a file.`);
  return { pom: realpathSync.native(given), top: outermost(given, []) };
}

/** `passed` are the poms on the way here, as modules can list each other. */
function outermost(pom: string, passed: readonly string[]): string {
  const inner = [...passed, pom];
  const outer = candidatesFor(pom).find((each) => !inner.includes(each) && isFile(each) && lists(each, pom));
  return outer === undefined ? pom : outermost(outer, inner);
}

function candidatesFor(pom: string): string[] {
  const folder = path.dirname(pom);
  const above = foldersUpFrom(folder).map((each) => path.join(each, 'pom.xml'));
  const parents = textsOf(pom, 'relativePath').map((name) => pomAt(path.resolve(folder, name)));
  return [...above, ...parents];
}

/** Profiles and expressions are Maven's to decide, so each module that could be meant counts. */
function lists(aggregator: string, pom: string): boolean {
  return textsOf(aggregator, 'module|subproject').some((name) => {
    const [start = '', expression] = name.split('${');
    const file = path.resolve(path.dirname(aggregator), start);
    return expression === undefined ? pomAt(file) === pom : pom.startsWith(file);
  });
}

// Not a parser: a broken pom must reach Maven, which says what is wrong with it.
function textsOf(pom: string, tags: string): string[] {
  const xml = decode(readFileSync(pom)).replace(/<!--[^]*?-->|<configuration>[^]*?<\/configuration>/g, '');
  return [...xml.matchAll(new RegExp(`<(?:${tags})\\s*>([^<]+)<`, 'g'))]
    .map(([, text = '']) => text.trim().replaceAll('&amp;', '&').replaceAll('\\', '/'))
    .filter(Boolean);
}
