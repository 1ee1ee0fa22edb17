import { lstatSync } from 'node:fs';
import path from 'node:path';
import { Disk } from '../../system/disk.js';
import { byCodeUnit, isInside, nameUnder } from '../../system/paths.js';
import { walk } from '../../system/walk.js';
import { readSource } from './read.js';
import type { Selection } from './selection.js';
import type { ReadSource, Source, SourceFile, SourceRoot } from '../../model/source.js';
import type { SourceRecords } from '../../model/state.js';
import type { Task } from '../../model/task.js';

/** Whether a file's name ends in one of these extensions. */
export const hasExtension = (file: string, extensions: readonly string[]): boolean =>
  extensions.some((extension) => file.endsWith(extension));

/**
 * Returns the selected sources, each once, in the order in which the compiler gets them. With the previous build's
 * `records`, an unchanged source is not read again.
 */
export function collectSources(
  task: Task,
  selection: Selection,
  records?: SourceRecords,
  disk = new Disk(task.warm),
): Source[] {
  const read = (file: SourceFile): ReadSource => readSource(file, task, records);
  const rootOf = packageRootFinder();
  const streamed = (task.streamed ?? [])
    .map((file) => withRoot(read(file), task.roots, rootOf))
    .filter((source) => isSelected(source, task.roots, selection) && (task.config.followsymlinks || !isLinked(source)));
  const scans = task.roots
    .filter(({ isAlwaysScanned }) => isAlwaysScanned || !task.streamed)
    .map((root) => scan(root, task, selection, disk).map((file) => withRoot(read({ path: file }), [root], rootOf)));
  // One scan finds no file twice.
  if (!task.streamed && scans.length === 1 && scans[0]) return scans[0];
  const byPath = new Map<string, Source>();
  for (const list of [...scans, streamed]) for (const source of list) byPath.set(source.path, source);
  const sources = [...byPath.values()];
  return task.streamed ? sources.sort((a, b) => byCodeUnit(a.path, b.path)) : sources;
}

/**
 * Whether the options select a source. Without a package line or a declared root, the source's name may lack its
 * folders, so its path below the glob's base is matched too.
 */
export function isSelected(source: Source, roots: readonly SourceRoot[], selection: Selection): boolean {
  const { name, path: file, base, info } = source;
  const mayLackFolders = !info.package && roots.length === 0 && base !== undefined && isInside(file, base);
  return mayLackFolders ? selection.selects(name, nameUnder(file, base)) : selection.selects(name);
}

/** Gives a source its root: a declared one that holds it, or else the one that its package line implies. */
export function withRoot(source: ReadSource, roots: readonly SourceRoot[], rootOf = packageRootFinder()): Source {
  const { path: file, base, info, copy, inMemory, problem } = source;
  const declared = roots.find(({ folder }) => isInside(file, folder));
  const root = declared?.folder ?? (file.endsWith('.java') ? rootOf(source) : base);
  const name = nameUnder(file, root ?? (base !== undefined && isInside(file, base) ? base : path.dirname(file)));
  // The fields are spelt out, as spreading thousands of objects is slow.
  return { path: file, base, info, copy, inMemory, problem, root, module: declared?.module, name };
}

/**
 * Returns a function that finds the root that a source's package line implies. It remembers its last answer, as the
 * sources of a folder come in a row, and nearly always have the same package.
 */
function packageRootFinder(): (source: ReadSource) => string | undefined {
  let last: { folder: string; package: string; root: string | undefined } | undefined;
  return ({ path: file, info }) => {
    if (info.package === null) return undefined;
    const folder = file.slice(0, file.lastIndexOf(path.sep));
    if (last?.folder !== folder || last.package !== info.package)
      last = { folder, package: info.package, root: rootAbove(path.dirname(file), info.package) };
    return last.root;
  };
}

/** Returns the folder in which a package's folders start, or undefined if their names do not match the package. */
function rootAbove(packageFolder: string, packageName: string): string | undefined {
  let folder = packageFolder;
  for (const part of packageName.split('.').filter(Boolean).reverse()) {
    // macOS may spell an accented folder name in another Unicode form.
    if (path.basename(folder).normalize() !== part.normalize()) return undefined;
    folder = path.dirname(folder);
  }
  return folder;
}

/** Returns the selected source files below a root, sorted. */
function scan({ folder: root }: SourceRoot, { config, extensions }: Task, selection: Selection, disk: Disk): string[] {
  const ownFolders = [config.destdir, config.generatedsourcesdir, config.cachedir];
  const enter = (folder: string): boolean =>
    !ownFolders.includes(folder) && !selection.skipsFolder(nameUnder(folder, root));
  return walk(root, { enter, followLinks: config.followsymlinks, listing: disk.list })
    .filter((file) => hasExtension(file, extensions) && selection.selects(nameUnder(file, root)))
    .sort(byCodeUnit);
}

/** Whether a source, or a folder between it and its root, is a symbolic link. */
function isLinked({ path: file, name }: Source): boolean {
  const ancestors = name.split('/').map((_segment, up) => path.resolve(file, '../'.repeat(up)));
  return ancestors.some((ancestor) => lstatSync(ancestor, { throwIfNoEntry: false })?.isSymbolicLink());
}
