import { readFileSync } from 'node:fs';
import { outputFolders } from '../compilers/output-folders.js';
import { sourceFileOf } from '../formats/source-file.js';
import { fileSetOf, type Ledger } from '../model/ledger.js';
import { pathsOf, type Source } from '../model/source.js';
import type { Task } from '../model/task.js';
import type { Disk } from '../system/disk.js';
import { isInside, nameUnder } from '../system/paths.js';
import { walk } from '../system/walk.js';
import { createSelection } from './sources/selection.js';

/** Matches the names of the files that processors write beside classes. Those below META-INF/resources are a front end's. */
const PROCESSORS_FILE = /^META-INF\/(?!resources\/)/;

/** Whether a build tool may have written a file when it last compiled. Its receipt tells those from files that came later. */
export function isFromTool(file: string, { config: { toolReceipt } }: Task, disk: Disk): boolean {
  const compiledAt = toolReceipt === undefined ? undefined : disk.stat(toolReceipt)?.mtimeMs;
  return compiledAt !== undefined && (disk.stat(file)?.mtimeMs ?? Infinity) <= compiledAt;
}

/**
 * Returns the files that a build tool has compiled into the task's output folders, and that the ledger lacks. They become the
 * task's own, so that none outlives the code that it came from.
 */
export function findTakenOver(task: Task, ledger: Ledger, sources: readonly Source[], disk: Disk): string[] {
  const { toolReceipt } = task.config;
  if (toolReceipt === undefined || !disk.stat(toolReceipt)) return [];
  const known = fileSetOf(ledger);
  const { classes, all } = outputFolders(task);
  const isCompilers = (file: string): boolean => {
    if (!isInside(file, classes[0])) return /\.(java|h)$/.test(file);
    if (!file.endsWith('.class')) return PROCESSORS_FILE.test(nameUnder(file, classes[0]));
    return sourceFileOf(readFileSync(file))?.endsWith('.java') ?? true;
  };
  const files = all
    .flatMap((folder) => walk(folder, { followLinks: false, listing: disk.list }))
    .filter((file) => !known.has(file) && isFromTool(file, task, disk) && isCompilers(file));
  return files.length > 0 && hasAllSources(task, sources, disk) ? files : [];
}

/** A stream may hold only some of the sources, and the tool's classes of the others must then stay. */
function hasAllSources({ streamed, roots, config }: Task, sources: readonly Source[], disk: Disk): boolean {
  if (!streamed) return true;
  const listed = pathsOf(sources);
  const selection = createSelection(config);
  return roots.every(({ folder }) =>
    walk(folder, { listing: disk.list }).every(
      (file) => listed.has(file) || !file.endsWith('.java') || !selection.selects(nameUnder(file, folder)),
    ),
  );
}
