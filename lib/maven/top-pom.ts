import { realpathSync } from 'node:fs';
import path from 'node:path';
import { BuildError } from '../system/errors.js';
import { foldersUpFrom, isInside, unique } from '../system/paths.js';
import { realPathOf } from '../system/real-path.js';
import { isDirectory, isFile, statOf } from '../system/stat.js';
import { mayHaveParentPath, readPomOutline, type PomOutline } from './pom-file.js';

const EXPRESSION = /\$\{([^}]*)\}/;
/** Properties may refer to each other in a circle, so they are expanded only this often. */
const MAX_EXPANSIONS = 8;

/** Returns the pom that a path means: the file itself, or the pom.xml in a folder. */
export const pomAt = (file: string): string => (isDirectory(file) ? path.join(file, 'pom.xml') : file);
/** Returns the path that a pom means by a name, in which Maven takes either kind of slash. */
const resolveFrom = (pom: string, name: string): string => path.resolve(path.dirname(pom), name.replaceAll('\\', '/'));
const isSameFile = (a: string, b: string): boolean => isFile(a) && realpathSync.native(a) === realpathSync.native(b);

/**
 * Returns the real path of the pom that the option names, or throws if there is no such file. `top` is the outermost pom
 * that has it among its modules, or else itself. Maven must be run on that one, or it does not see the pom's siblings.
 */
export function locatePom(option: string, basedir: string): { pom: string; top: string } {
  const pom = pomAt(option);
  if (!isFile(pom)) throw new BuildError(`The option "pom" names ${pom}, which is not a file.`);
  return { pom: realpathSync.native(pom), top: outermost(pom, basedir, []) };
}

/** Returns a pom with its modules and parents, and theirs, as far as they can be read. Some may not exist. */
export function pomsReachedFrom(top: string): string[] {
  const poms = new Set([top]);
  // A loop over a Set also visits what is added meanwhile.
  for (const pom of poms) {
    if (!isFile(pom)) continue;
    const outline = readPomOutline(pom);
    const modules = outline.modules.flatMap((name) => expansionsOf(name, pom, outline, MAX_EXPANSIONS));
    const parents = outline.parent === undefined ? [] : [outline.parentPath ?? '..'];
    for (const name of [...modules, ...parents].filter((each) => each !== '' && !EXPRESSION.test(each))) {
      const file = resolveFrom(pom, name);
      poms.add(realPathOf(name.endsWith('.xml') ? file : path.join(file, 'pom.xml')));
    }
  }
  return [...poms];
}

/** Returns a pom's outermost aggregator, or the pom itself. `visited` ends the search when poms list each other. */
function outermost(pom: string, basedir: string, visited: readonly string[]): string {
  const chain = [...visited, realpathSync.native(pom)];
  const outer = candidatesFor(pom).find(
    (file) => isFile(file) && !chain.includes(realpathSync.native(file)) && isAggregatorOf(file, pom, basedir),
  );
  return outer === undefined ? pom : outermost(outer, basedir, chain);
}

/**
 * Returns the paths at which a pom's aggregator may be: in the folders above it, and where its `<parent>` points. If a
 * link leads to the pom, the folders above both of its paths count.
 */
function candidatesFor(pom: string): string[] {
  const folders = [pom, realpathSync.native(pom)].flatMap((file) => foldersUpFrom(path.dirname(file)));
  const parentPath = mayHaveParentPath(pom) ? readPomOutline(pom).parentPath : undefined;
  const parents = parentPath ? [pomAt(resolveFrom(pom, parentPath))] : [];
  return unique([...folders.map((folder) => path.join(folder, 'pom.xml')), ...parents]);
}

/**
 * Whether a pom is a module of another. Maven runs an aggregator's wrapper and extensions, and a pom above the project
 * may be anyone's. So that one must have the same owner, and must name the module outright unless it is its parent.
 */
function isAggregatorOf(aggregator: string, pom: string, basedir: string): boolean {
  const isInProject = isInside(aggregator, basedir);
  if (!isInProject && statOf(aggregator)?.uid !== statOf(pom)?.uid) return false;
  const outline = readPomOutline(aggregator);
  const names = outline.modules.flatMap((name) => expansionsOf(name, aggregator, outline, MAX_EXPANSIONS));
  if (names.some((name) => isSameFile(pomAt(resolveFrom(aggregator, name)), pom))) return true;
  // Only Maven knows the properties that come from elsewhere, so any value counts that could lead to the pom.
  const mayList = names.some((name) => {
    const start = EXPRESSION.exec(name)?.index;
    return start !== undefined && pom.startsWith(resolveFrom(aggregator, name.slice(0, start)));
  });
  return mayList && (isInProject || isParentOf(outline, pom));
}

const isParentOf = ({ artifactId }: PomOutline, pom: string): boolean =>
  artifactId !== undefined && readPomOutline(pom).parent === artifactId;

/** Returns a module's name as written, and all that it becomes with the values that its pom gives to the properties. */
function expansionsOf(name: string, pom: string, outline: PomOutline, limit: number): string[] {
  const property = EXPRESSION.exec(name)?.[1];
  if (property === undefined || limit === 0) return [name];
  const values = /^(project\.)?basedir$/.test(property) ? [path.dirname(pom)] : outline.properties.get(property);
  const replaced = (values ?? []).map((value) => name.replace(EXPRESSION, () => value));
  return [name, ...replaced.flatMap((next) => expansionsOf(next, pom, outline, limit - 1))];
}
