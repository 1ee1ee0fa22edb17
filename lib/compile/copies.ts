import path from 'node:path';
import { keyOf } from '../system/hash.js';
import { writeWithFolder } from '../system/write.js';
import { mapMessage, type Message } from '../model/result.js';
import { configsAbove, forwardConfig, stopBubblingAt } from '../formats/lombok-config.js';
import type { Source } from '../model/source.js';

/** Copies of the sources that the compiler cannot read where they are. */
export interface Copies {
  /** The folder of the copies, with a subfolder for each module. It is undefined when there are no copies. */
  readonly folder: string | undefined;
  /** Returns the path at which the compiler is to read a source. */
  pathOf(source: Source): string;
  /** Returns the user's path for a path that the compiler used. */
  originalOf(file: string): string;
  /** Returns the message with the user's paths in place of those of the copies. */
  withOriginalPaths(message: Message): Message;
}

/** The name of the module's subfolder when the sources are not divided into several modules. */
export const SOLE_MODULE = 'sources';

/** Writes a copy into `folder` of each source that needs one. */
export function writeCopies(sources: readonly Source[], folder: string): Copies {
  const copies = new Map<string, string>();
  const copyFolders = new Map<string, string>();
  const folderFor = (file: string, root: string): string => {
    // No package can have this folder name, so javac finds a copy only when told to.
    const top = path.join(root, `from-${keyOf(path.dirname(file))}`);
    const copyFolder = copyFolders.get(top) ?? belowLombokConfigs(path.dirname(file), top);
    copyFolders.set(top, copyFolder);
    return copyFolder;
  };
  for (const { path: file, copy, module } of sources) {
    if (!copy) continue;
    const root = path.join(folder, module ?? SOLE_MODULE);
    const name = path.basename(file);
    // A module descriptor must lie in the root.
    const target = path.join(name === 'module-info.java' ? root : folderFor(file, root), name);
    writeWithFolder(target, copy);
    copies.set(file, target);
  }
  if (copies.size > 0) stopBubblingAt(folder);

  const originals = new Map([...copies].map(([file, copy]) => [copy, file]));
  const restore = (text: string): string =>
    text.includes(folder)
      ? [...originals].reduce((result, [copy, file]) => result.replaceAll(copy, () => file), text)
      : text;
  return {
    folder: copies.size > 0 ? folder : undefined,
    pathOf: (source) => copies.get(source.path) ?? source.path,
    originalOf: (file) => originals.get(file) ?? file,
    withOriginalPaths: (message) => mapMessage(message, restore),
  };
}

/** Returns a folder in `top` where Lombok finds the settings of `original`. It is one level deeper for each file of them. */
function belowLombokConfigs(original: string, top: string): string {
  return configsAbove([original]).reduceRight((parent, config) => {
    const folder = path.join(parent, '_');
    forwardConfig(config, folder);
    return folder;
  }, top);
}
