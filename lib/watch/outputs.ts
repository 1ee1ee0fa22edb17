import path from 'node:path';
import { groupBy } from '../model/group-by.js';
import { COARSE_TICK_MS } from '../system/stamp.js';
import { exists, statOf } from '../system/stat.js';

/**
 * Notices when an output is deleted. Outputs are polled and not watched, as a large build would flood the system's queue of
 * events. An output that is overwritten is left alone: an editor that compiles into the same folder would do so again.
 */
export class OutputCheck {
  private lists: readonly (() => readonly string[])[] = [];
  private byFolder: ReadonlyMap<string, readonly string[]> | undefined;
  /** The ctime that each folder had when all its outputs were last seen. */
  private readonly checkedAt = new Map<string, number>();
  /** The outputs that a build did not bring back. */
  private readonly lost = new Set<string>();
  private missing: string | undefined;

  /** Takes the outputs of a build that has just ended. */
  expect(lists: readonly (() => readonly string[])[]): void {
    if (this.missing !== undefined && !exists(this.missing)) this.lost.add(this.missing);
    this.missing = undefined;
    this.lists = lists;
    this.byFolder = undefined;
  }

  /** Returns whether an output is missing for the second poll in a row. Whoever deletes a folder has finished by then. */
  poll(): boolean {
    const wasMissing = this.missing !== undefined;
    this.missing = this.findMissing();
    return wasMissing && this.missing !== undefined;
  }

  private findMissing(): string | undefined {
    this.byFolder ??= groupBy(
      this.lists.flatMap((list) => list()),
      (file) => file.slice(0, file.lastIndexOf(path.sep) + 1),
    );
    for (const [folder, files] of this.byFolder) {
      const ctime = statOf(folder)?.ctimeMs;
      if (ctime !== undefined && ctime === this.checkedAt.get(folder)) continue;
      const missing = files.find((file) => !this.lost.has(file) && !exists(file));
      if (missing !== undefined) return missing;
      // A folder's time proves nothing while it is younger than one tick of the coarsest clock.
      if (ctime !== undefined && Date.now() - ctime > COARSE_TICK_MS) this.checkedAt.set(folder, ctime);
    }
    return undefined;
  }
}
