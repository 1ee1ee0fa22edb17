import path from 'node:path';
import { keyOf } from '../system/hash.js';
import { writeWithFolder } from '../system/write.js';
import { mapMessage, type Message } from '../model/result.js';
import { forwardLombokConfig } from '../formats/lombok-config.js';
import type { Source } from '../model/source.js';

/** Copies of the sources that the compiler cannot read where they are. */
export interface Copies {
  /** Holds a folder for each module; undefined when there are no copies. */
  readonly folder: string | undefined;
  /** The path to give the compiler. */
  pathOf(source: Source): string;
  /** The user's path for one that the compiler used. */
  originalOf(file: string): string;
  withOriginalPaths(message: Message): Message;
}

/** The folder that stands for a module when only one is compiled. */
export const SOLE_MODULE = 'sources';

export function writeCopies(sources: readonly Source[], folder: string): Copies {
  const copies = new Map<string, string>();
  for (const { path: file, copy, module } of sources) {
    if (!copy) continue;
    // No package has such a folder name, so javac finds a copy only when told. A descriptor must lie in the root.
    const subfolder = path.basename(file) === 'module-info.java' ? '' : `from-${keyOf(path.dirname(file))}`;
    const target = path.join(folder, module ?? SOLE_MODULE, subfolder, path.basename(file));
    writeWithFolder(target, copy);
    copies.set(file, target);
  }
  const folders = new Map([...copies].map(([file, copy]) => [path.dirname(copy), path.dirname(file)]));
  for (const [copyFolder, original] of folders) forwardLombokConfig(original, copyFolder);

  const originals = new Map([...copies].map(([file, copy]) => [copy, file]));
  const originalOf = (file: string): string => originals.get(file) ?? file;
  const restore = (text: string): string =>
    text.includes(folder)
      ? [...originals].reduce((result, [copy, file]) => result.replaceAll(copy, () => file), text)
      : text;
  return {
    folder: copies.size > 0 ? folder : undefined,
    pathOf: (source) => copies.get(source.path) ?? source.path,
    originalOf,
    withOriginalPaths: (message) => mapMessage(message, restore),
  };
}
