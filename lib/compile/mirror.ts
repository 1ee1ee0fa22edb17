import { constants, copyFileSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { foldersAround } from '../compilers/surroundings.js';
import { forwardConfig, LOMBOK_CONFIG, stopBubblingAt } from '../formats/lombok-config.js';
import { warningMessage, type Message } from '../model/result.js';
import type { Task } from '../model/task.js';
import { errorCode } from '../system/errors.js';
import { foldersUpFrom, isInside, unique } from '../system/paths.js';
import { realPathOf } from '../system/real-path.js';
import { isFile, sizeAndTimeOf, statOf } from '../system/stat.js';
import { listFolder } from '../system/walk.js';

/** A folder with more entries than this gets no links, as making them would slow down every run of the processors. */
const MAX_LINKS = 2000;
/** The size of the largest file that is copied where it cannot be linked. */
const MAX_COPY_BYTES = 1024 * 1024;

/**
 * The surroundings of the stand-ins, for processors that derive other paths from that of an output folder. Each stand-in
 * lies at its folder's whole path below the staging folder. The folders on the way there are real ones, and in the
 * project their other entries are links to the user's files. Nothing that walks or removes them may follow those links.
 */
export class Mirror {
  /** The real path of each folder on the way to a stand-in, by its path in the mirror. */
  readonly folders = new Map<string, string>();
  private readonly root: string;
  private readonly outputs: readonly string[];
  /** The folders of the plugin itself. A link to one of them, or to a folder above, would lead in a circle. */
  private readonly omitted: readonly string[];
  private readonly links = new Set<string>();
  /** The size and time of each file that was written in place of a link. */
  private readonly copies = new Map<string, string>();

  /** Creates the mirror for these output folders in `staging`, without the stand-ins themselves. */
  constructor(task: Task, outputs: readonly string[], staging: string) {
    // The dot keeps globs and other builds from walking into the links.
    this.root = path.join(staging, '.mirror');
    this.outputs = outputs.map(realPathOf);
    this.omitted = [task.config.cachedir, staging].map(realPathOf);
    stopBubblingAt(staging);
    const linked = new Set(outputs.flatMap((output) => foldersAround(output, task)));
    for (const folder of unique(this.outputs.flatMap(foldersUpFrom))) this.addFolder(folder, linked.has(folder));
  }

  /** Returns the place of a real path in the mirror. A drive's colon and the separator of paths cannot be part of it. */
  placeOf(real: string): string {
    return path.resolve(path.join(this.root, real.replaceAll(':', '%3A').replaceAll(path.delimiter, '%3B')));
  }

  /**
   * Copies what processors created outside the stand-ins to its real place, where plain javac would have left it. Returns
   * a warning for each file that could not be put there.
   */
  deliver(): Message[] {
    const standIns = this.outputs.map((output) => this.placeOf(output));
    return [...this.folders].flatMap(([folder, real]) =>
      listFolder(folder).flatMap((entry) => {
        const file = path.join(folder, entry.name);
        if (entry.isSymbolicLink() || this.folders.has(file) || standIns.includes(file)) return [];
        if (this.copies.get(file) === String(sizeAndTimeOf(file))) return [];
        const wasVisible = this.links.has(file) || this.copies.has(file);
        return copyOut(file, path.join(real, entry.name), entry.isDirectory(), wasVisible);
      }),
    );
  }

  private addFolder(real: string, hasLinks: boolean): void {
    const folder = this.placeOf(real);
    if (this.outputs.some((output) => isInside(real, output))) return;
    mkdirSync(folder, { recursive: true });
    this.folders.set(folder, real);
    const config = path.join(real, LOMBOK_CONFIG);
    if (isFile(config)) {
      // Through a link, Lombok would resolve the file's relative imports in the mirror.
      forwardConfig(config, folder);
      this.noteCopy(path.join(folder, LOMBOK_CONFIG));
    }
    if (!hasLinks || this.isOmitted(real)) return;
    const entries = listFolder(real);
    if (entries.length > MAX_LINKS) return;
    for (const { name } of entries) {
      const file = path.join(real, name);
      if (file === config || this.isOmitted(file) || this.outputs.some((output) => isInside(output, file))) continue;
      if (this.omitted.some((own) => isInside(own, file))) this.addFolder(file, true);
      else this.link(file, path.join(folder, name));
    }
  }

  private isOmitted(file: string): boolean {
    return this.omitted.some((own) => isInside(file, own));
  }

  /** Links a file or folder. Windows lets most users link only folders, and a hard link would change the file's ctime. */
  private link(real: string, place: string): void {
    try {
      const stats = statOf(real);
      try {
        symlinkSync(real, place, stats?.isDirectory() ? 'junction' : 'file');
        this.links.add(place);
      } catch {
        if (!stats?.isFile() || stats.size > MAX_COPY_BYTES) return;
        copyFileSync(real, place, constants.COPYFILE_EXCL);
        this.noteCopy(place);
      }
    } catch {
      // A processor could not read the entry either.
    }
  }

  private noteCopy(file: string): void {
    this.copies.set(file, String(sizeAndTimeOf(file)));
  }
}

/**
 * Copies a file or folder out of the mirror. A file that the processor could not see is not replaced, as the processor
 * may have meant to add to it, or to write it only if it is missing.
 */
function copyOut(from: string, to: string, isFolder: boolean, mayReplace: boolean): Message[] {
  try {
    if (isFolder) mkdirSync(to, { recursive: true });
    else if (!isFile(to) || !readFileSync(to).equals(readFileSync(from)))
      copyFileSync(from, to, mayReplace ? 0 : constants.COPYFILE_EXCL);
  } catch (error) {
    return [warningMessage(`A processor's file could not be written to ${to} (${errorCode(error)}).`)];
  }
  return (isFolder ? listFolder(from) : [])
    .filter((entry) => entry.isFile() || entry.isDirectory())
    .flatMap((entry) =>
      copyOut(path.join(from, entry.name), path.join(to, entry.name), entry.isDirectory(), mayReplace),
    );
}
