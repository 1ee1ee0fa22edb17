/** Says which files below a folder a build reads. Names are relative to the folder, and have forward slashes. */
export interface FolderRule {
  /** Is equal for two rules exactly if they select the same files. */
  readonly key: string;
  enters(folderName: string): boolean;
  reads(fileName: string): boolean;
}

/**
 * Where a build notes what it reads and writes, so that `watch()` knows what to watch. A path is noted even if nothing is
 * there yet, and as early as possible, as the build may fail on it.
 */
export interface Footprint {
  /** Notes a root of sources. It counts even if classes are written there too. */
  readsSources(folder: string, rule: FolderRule): void;
  /** Notes a file, or a folder with the files that `rule` selects. It does not count if it is an output folder. */
  reads(path: string, rule?: FolderRule): void;
  /** Notes a file that was found below another input. It does not count if it lies in an output folder. */
  found(file: string): void;
  /** Notes an output folder. */
  writesInto(folder: string): void;
  /** Notes the files that the build leaves behind. They are listed only later, while nobody waits for that. */
  leaves(listOutputs: () => readonly string[]): void;
  /** Says that a step has just ended, and that the changes so far to the paths which pass the test were its own. */
  stepWrote(isOwn: (path: string) => boolean): void;
  /** Offers work that makes the next build quicker, and that changes nothing. It never rejects. */
  offersWarmUp(warmUp: () => Promise<void>): void;
}
