import path from 'node:path';
import { isFile } from './stat.js';
import { listFolder } from './walk.js';

/** Returns the paths of a folder's files, sorted, without those in the folders below it. */
export const filesDirectlyIn = (folder: string): string[] =>
  listFolder(folder)
    .map(({ name }) => path.join(folder, name))
    .filter(isFile)
    .sort();
