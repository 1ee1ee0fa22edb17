import { realpathSync } from 'node:fs';
import path from 'node:path';
import { BuildError } from '../system/errors.js';
import { foldersUpFrom, isInside } from '../system/paths.js';
import { exists, isFile, statOf } from '../system/stat.js';

export const BUILD_SCRIPTS = ['build.gradle', 'build.gradle.kts'];
export const SETTINGS_SCRIPTS = ['settings.gradle', 'settings.gradle.kts'];

/** The real paths of the project's folder that the user named, and of the folder of its build's settings. */
export interface GradleFolders {
  readonly folder: string;
  readonly root: string;
}

/** Returns the folders that the option stands for, or throws if there is no Gradle project. */
export function locateProject(option: string, basedir: string): GradleFolders {
  if (!exists(option)) throw new BuildError(`The option "gradle" names ${option}, which does not exist.`);
  if (isFile(option) && !/\.gradle(\.kts)?$/.test(option)) {
    throw new BuildError(
      `The option "gradle" names ${option}, which is no build or settings file. Name the project's folder.`,
    );
  }
  const folder = realpathSync.native(isFile(option) ? path.dirname(option) : option);
  // Gradle itself takes the nearest settings file.
  const settings = foldersUpFrom(folder).flatMap(pathsIn(SETTINGS_SCRIPTS)).find(isFile);
  if (settings === undefined && !pathsIn(BUILD_SCRIPTS)(folder).some(isFile))
    throw new BuildError(`The option "gradle" names ${option}, which has no build.gradle or settings.gradle.`);
  const root = settings === undefined ? folder : path.dirname(settings);
  if (settings !== undefined && !isInside(root, basedir) && statOf(settings)?.uid !== statOf(folder)?.uid) {
    throw new BuildError(
      `Gradle would run ${settings}, which lies above the project and belongs to another user. ` +
        `Name that folder in "gradle" and "basedir", or give ${folder} a settings.gradle of its own.`,
    );
  }
  return { folder, root };
}

/** Returns a function that gives the paths which these names have in a folder. */
export const pathsIn =
  (names: readonly string[]) =>
  (folder: string): string[] =>
    names.map((name) => path.join(folder, name));

/**
 * Returns the file that stands for the project in a folder. It must be known before Gradle is asked, so it goes by the usual
 * names. A project that others configure may have no file, and its folder then stands for it.
 */
export function buildFileIn(folder: string): string {
  const own = path.basename(folder);
  return (
    pathsIn([...BUILD_SCRIPTS, `${own}.gradle`, `${own}.gradle.kts`, ...SETTINGS_SCRIPTS])(folder).find(isFile) ??
    folder
  );
}
