import { ACCESS, readDeclarations, type Member } from '../formats/class-declarations.js';
import { decodeName } from '../formats/class-reader.js';
import { withZip } from '../formats/zip.js';
import type { ProgramLayout, ProgramPaths } from '../model/program.js';
import { didYouMean } from '../options/complaints.js';
import { BuildError } from '../system/errors.js';
import { unique } from '../system/paths.js';
import { classNameOf, isClassFile, modulesOn, type ClassFile, type PathFile, type PathFiles } from './path-files.js';

/** The class to start, with the paths that it runs on. */
export interface MainChoice {
  /** The class's name, after that of its module if the user gave one. */
  readonly main: string;
  readonly paths: ProgramPaths;
}

/** What a class offers the launcher. It is 'instance' for the other forms of `main`, which are final from JDK 25. */
type MainKind = 'classic' | 'instance' | 'inherited' | 'none';

const WITH_ARGUMENTS = '([Ljava/lang/String;)V';
const FIRST_WITH_INSTANCE_MAIN = 25;

/** Each class file is looked at once, however often the program is updated. */
const mainKinds = new WeakMap<Buffer, MainKind>();

/** Chooses the main class: the user's, or else the build file's, or else the only one. Throws if that gives none. */
export function chooseMain(
  option: string | undefined,
  { parts, whole }: ProgramLayout,
  files: PathFiles,
  jdkVersion: number,
): MainChoice {
  const classesOf = (paths: ProgramPaths): ClassFile[] => files.on(modulesAndFolders(paths)).filter(isClassFile);
  const launchable: MainKind[] = jdkVersion >= FIRST_WITH_INSTANCE_MAIN ? ['classic', 'instance'] : ['classic'];
  const findCandidates = (): string[] =>
    unique(
      parts
        .flatMap(classesOf)
        .filter((file) => launchable.includes(mainKindOf(file)))
        .map(classNameOf),
    );
  const declared = unique(parts.flatMap(({ declaredMain }) => declaredMain ?? []));
  const main = option ?? onlyOne(declared.length > 0 ? declared : findCandidates(), whole);

  const fileName = fileNameOf(main);
  const holder = parts.find((paths) => classesOf(paths).some(({ name }) => name === fileName));
  const declaring = parts.filter(({ declaredMain }) => declaredMain === main);
  const paths = holder ?? (declaring.length === 1 ? declaring[0] : undefined) ?? whole;
  // A class that is named with its module may be one of the JDK's.
  if (main.includes('/')) return { main, paths };

  const file = findClass(main, files.on([...paths.classpath, ...modulesOn(paths.modulepath)]));
  if (file && (!isClassFile(file) || mainKindOf(file) !== 'none')) return { main, paths };
  const origin = option === undefined ? 'The build file names the main class' : 'The option "main" names';
  const fault = file ? 'which has no main method' : 'which is not on the classpath';
  const advice = didYouMean(main, findCandidates()) || (file ? '' : ' Compile it first, or correct the name.');
  throw new BuildError(`${origin} ${main}, ${fault}.${advice}`);
}

/** Returns the class file of a class, or the jar that holds it. Jars are opened only if no folder has it. */
export function findClass(className: string, files: readonly PathFile[]): PathFile | undefined {
  const fileName = fileNameOf(className);
  return (
    files.find(({ kind, name }) => kind === 'class' && name === fileName) ??
    files.find(({ kind, path }) => kind === 'jar' && jarHolds(path, fileName))
  );
}

/** An entry on the module path may be a folder of modules. */
const modulesAndFolders = ({ searchedEntries, modulepath }: ProgramPaths): string[] =>
  searchedEntries.flatMap((entry) => (modulepath.includes(entry) ? modulesOn([entry]) : [entry]));

const fileNameOf = (main: string): string => `${main.slice(main.indexOf('/') + 1).replaceAll('.', '/')}.class`;

function onlyOne(candidates: readonly string[], { searchedEntries }: ProgramPaths): string {
  const [first] = candidates;
  if (first !== undefined && candidates.length === 1) return first;
  if (first !== undefined) {
    const list = candidates.toSorted().map((name) => `  ${name}\n`);
    throw new BuildError(`There are several main classes:\n${list.join('')}Choose one with the option "main".`);
  }
  const places = searchedEntries.filter((entry) => !entry.endsWith('.jar')).join(', ') || 'any folder on the classpath';
  throw new BuildError(
    `No class has a main method in ${places}. Compile the sources first, or name a class in a jar with the option "main".`,
  );
}

function mainKindOf(file: ClassFile): MainKind {
  const kind = mainKinds.get(file.bytes) ?? readMainKind(file);
  mainKinds.set(file.bytes, kind);
  return kind;
}

function readMainKind({ bytes, name: fileName }: ClassFile): MainKind {
  const isClassic = ({ flags, type }: Member): boolean =>
    type === WITH_ARGUMENTS && (flags & ACCESS.public) !== 0 && (flags & ACCESS.static) !== 0;
  try {
    const { header, methods } = readDeclarations(bytes);
    const [, , className, superclass, interfaces] = header;
    // The JVM cannot load a class from a folder that does not match its package.
    if (`${decodeName(className)}.class`.normalize() !== fileName.normalize()) return 'none';
    const mains = methods.filter(
      ({ flags, name, type }) => name === 'main' && [WITH_ARGUMENTS, '()V'].includes(type) && !(flags & ACCESS.private),
    );
    if (mains.length > 0) return mains.some(isClassic) ? 'classic' : 'instance';
    return superclass === 'java/lang/Object' && interfaces.length === 0 ? 'none' : 'inherited';
  } catch {
    // The JVM says what is wrong with the file, if the user names its class.
    return 'inherited';
  }
}

function jarHolds(jar: string, fileName: string): boolean {
  try {
    return withZip(jar, ({ entries }) => entries.some(({ name }) => name === fileName));
  } catch {
    return false;
  }
}
