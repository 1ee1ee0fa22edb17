import path from 'node:path';
import { keyOf } from '../system/hash.js';
import { isInside, nameUnder, resolverFrom } from '../system/paths.js';

// Stored paths and keys leave out where the project lies, so that it can be moved or copied.
// `folders` is Config.projectFolders: basedir first, then those above it that move with it.

/** A key for a value, in which each of the project's folders counts only by its distance from `basedir`. */
export function portableKey(value: unknown, folders: readonly string[]): string {
  let json = JSON.stringify(value);
  for (const [up, folder] of folders.entries()) {
    const spelt = JSON.stringify(folder)
      .slice(1, -1)
      .replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
    json = json.replace(new RegExp(`${spelt}(?=[\\\\/":;])`, 'g'), `<${up} up>`);
  }
  return keyOf(json);
}

/** How Inputs.library names the folder that a class lies in. */
export const keyOfFolderIn =
  ({ projectFolders }: { readonly projectFolders: readonly string[] }) =>
  (folder: string): string =>
    portableKey(folder, projectFolders).slice(0, 8);

/** With forward slashes. */
export const relativeName = (file: string, folder: string): string =>
  isInside(file, folder) ? nameUnder(file, folder) : path.relative(folder, file).replaceAll(path.sep, '/');

export interface PathCodec {
  encode(file: string): string;
  decode(name: string): string;
}

/** Stores the project's paths relative to `basedir`, and the machine's as they are. */
export function pathCodec(folders: readonly string[]): PathCodec {
  const [basedir = '', top = basedir] = [folders[0], folders.at(-1)];
  return {
    encode: (file) => (isInside(file, top) ? relativeName(file, basedir) : file.replaceAll(path.sep, '/')),
    decode: resolverFrom(basedir),
  };
}
