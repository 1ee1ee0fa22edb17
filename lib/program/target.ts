import { moduleNameIn } from '../formats/class-declarations.js';
import type { ProgramSetup } from '../model/program.js';
import { BuildError } from '../system/errors.js';
import type { Jdk } from '../system/jdk.js';
import { checkPathEntry, joinPath } from '../system/paths.js';
import { exists, isDirectory } from '../system/stat.js';
import { chooseMain, findClass } from './main-class.js';
import { isClassFile, MODULE_INFO, modulesOn, type PathFile, type PathFiles } from './path-files.js';

/** What should be running, according to the disk at one moment. */
export interface Target {
  readonly jdk: Jdk;
  readonly main: string;
  /** The launcher's arguments for the paths, and for the features that the classes need. */
  readonly pathArguments: readonly string[];
  /** The launcher's arguments that name the main class. */
  readonly mainArguments: readonly string[];
  /** The files on its paths, in the order in which the JVM searches them. */
  readonly files: readonly PathFile[];
  /** The entries of its classpath that do not exist. A JVM that has started without one never looks for it again. */
  readonly missingEntries: readonly string[];
  readonly hasDevtools: boolean;
}

/** The minor version of a class file that uses preview features. It lies after the magic number. */
const PREVIEW_MARK = Buffer.from('cafebabeffff', 'hex');

/** Looks at the disk, and works out how to start the program. Throws if it cannot be started. */
export async function findTarget(setup: ProgramSetup, look: PathFiles): Promise<Target> {
  const { config } = setup;
  if (!isDirectory(config.cwd)) throw new BuildError(`The option "cwd" names ${config.cwd}, which is not a folder.`);
  const layout = await setup.findLayout();
  const { version } = await setup.findJdk(layout.whole.javaHome);
  const { main, paths } = chooseMain(config.main, layout, look, version);
  const moduleFiles = look.on(modulesOn(paths.modulepath));
  const files = [...moduleFiles, ...look.on(paths.classpath)];
  const inModule = main.includes('/') ? main : withModule(main, moduleFiles);
  const usesPreview = files.some((file) => isClassFile(file) && PREVIEW_MARK.compare(file.bytes.subarray(0, 6)) === 0);
  const pathArgument = (flag: string, entries: readonly string[]): string[] =>
    entries.length > 0 ? [flag, joinPath(entries.map(checkPathEntry))] : [];
  return {
    jdk: await setup.findJdk(paths.javaHome),
    main,
    pathArguments: [
      ...(usesPreview ? ['--enable-preview'] : []),
      ...pathArgument('-cp', paths.classpath),
      ...pathArgument('--module-path', paths.modulepath),
      // Code on the classpath requires no module, so the JVM would resolve none.
      ...(paths.modulepath.length > 0 && inModule === undefined ? ['--add-modules', 'ALL-MODULE-PATH'] : []),
    ],
    mainArguments: inModule === undefined ? [main] : ['-m', inModule],
    files,
    missingEntries: paths.classpath.filter((entry) => !exists(entry)),
    hasDevtools: files.some(({ kind, name }) => kind === 'jar' && name.startsWith('spring-boot-devtools')),
  };
}

/** Returns `module/class` if the class lies in a module's class folder. */
function withModule(main: string, moduleFiles: readonly PathFile[]): string | undefined {
  const classFiles = moduleFiles.filter(isClassFile);
  const folder = findClass(main, classFiles)?.entry;
  const descriptor = classFiles.find(({ entry, name }) => entry === folder && name === MODULE_INFO);
  return descriptor && `${moduleNameIn(descriptor.bytes)}/${main}`;
}
