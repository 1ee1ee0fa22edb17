import path from 'node:path';
import { keyOf } from '../system/hash.js';
import { isInside, nameUnder, resolverFrom } from '../system/paths.js';

// Stored paths and keys leave out where the project lies, so that it can be moved or copied.
// `folders` is always Config.projectFolders: `basedir` first, and then the folders above it that move with it.

/** Returns a key for a value, in which each of the project's folders counts only by its distance from `basedir`. */
export function portableKey(value: unknown, folders: readonly string[]): string {
  let json = JSON.stringify(value);
  for (const [up, folder] of folders.entries()) {
    const pattern = escapeRegExp(JSON.stringify(folder).slice(1, -1));
    json = json.replace(new RegExp(`${pattern}(?=[\\\\/":;])`, 'g'), `<${up} up>`);
  }
  return keyOf(json);
}

/** Returns the source of a regular expression that matches the text literally. */
export const escapeRegExp = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');

/** Returns a function that gives the short key by which Inputs.library names the folder of a class. */
export const keyOfFolderIn =
  ({ projectFolders }: { readonly projectFolders: readonly string[] }) =>
  (folder: string): string =>
    portableKey(folder, projectFolders).slice(0, 8);

/** Returns a file's path relative to a folder, with forward slashes. The file may be outside the folder. */
export const relativeName = (file: string, folder: string): string =>
  isInside(file, folder) ? nameUnder(file, folder) : path.relative(folder, file).replaceAll(path.sep, '/');

/** Translates between absolute paths and the names in the state's files. */
export interface PathCodec {
  encode(file: string): string;
  decode(name: string): string;
}

/** Returns a codec that stores paths in the project relative to `basedir`, and all other paths as absolute ones. */
export function pathCodec(folders: readonly string[]): PathCodec {
  const basedir = folders[0] ?? '';
  const top = folders.at(-1) ?? basedir;
  return {
    encode: (file) => (isInside(file, top) ? relativeName(file, basedir) : file.replaceAll(path.sep, '/')),
    decode: resolverFrom(basedir),
  };
}
